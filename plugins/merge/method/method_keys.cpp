// Finds a method's keys along its chain of based_on.
#include "method/method_keys.hpp"

#include <fmt/core.h>

#include <mwcdr/layers.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::merge {

MethodKeys MethodKeys::read(const Context& context, std::string method, const std::string& layer) {
  std::vector<const Settings*> tables;
  for (int depth = 0; !method.empty(); ++depth) {
    const std::string file = "methods/" + find_method(context, method).name + ".toml";
    if (depth > 8) throw Error(file + ": based_on goes round in a circle");
    const Settings& merge = context.table(file, Settings::read)["merge"];
    const Settings* layers = merge.find("layers");
    if (layers != nullptr && layers->find(layer) != nullptr) tables.push_back(&(*layers)[layer]);
    tables.push_back(&merge);
    method = merge.text_or("based_on", "");
  }
  if (tables.empty()) throw Error("the name of a method cannot be empty");
  return MethodKeys(std::move(tables));
}

void MethodKeys::allow_only(const Names& keys) const {
  for (const Settings* table : tables_) table->allow_only(keys);
}

const Settings* MethodKeys::find(std::string_view key) const {
  for (const Settings* table : tables_) {
    if (const Settings* value = table->find(key)) return value;
  }
  return nullptr;
}

const Settings& MethodKeys::operator[](std::string_view key) const {
  return find(key) != nullptr ? *find(key) : (*tables_.back())[key];
}

double MethodKeys::number(std::string_view key, double fallback, double least, double most) const {
  const Settings* value = find(key);
  if (value == nullptr) return fallback;
  if (value->number() >= least && value->number() <= most) return value->number();
  throw Error(fmt::format("{}: {} must be from {} to {}", value->where(), key, least, most));
}

int choice(const std::string& typed, const Names& known, const std::string& where,
           mwcdr_status status) {
  for (int i = 0; i < std::ssize(known); ++i) {
    if (same_name(typed, known[i])) return i;
  }
  throw Error(fmt::format("{}: \"{}\" is not one of {}{}", where, typed, join(known),
                          suggestion(typed, known)),
              status);
}

}  // namespace mwcdr::merge
