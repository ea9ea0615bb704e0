// Reads and checks the platforms that a table's rows name.
#include <fmt/core.h>

#include <mwcdr/instrument.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {

const std::string& PlatformColumn::any(const Context& context, const Table& table, size_t row,
                                       const std::string& typed) {
  constexpr size_t kMostUnlisted = 100;
  if (const auto known = names_.find(typed); known != names_.end()) return known->second;
  std::string name = platform_with(context, "platform", typed);
  if (name.empty()) {
    name = typed;
    unlisted_[name] =
        fmt::format("{}: the platform {} is not known from any satellites.csv{}", table.where(row),
                    in_quotes(typed), suggestion(typed, listed_platforms(context)));
    if (typed.empty() || unlisted_.size() > kMostUnlisted) throw BadInput(unlisted_[name]);
  }
  return names_[typed] = name;
}

const std::string& PlatformColumn::listed(const Context& context, const Table& table, size_t row) {
  const std::string& name = any(context, table, row, table.text(row, "platform"));
  if (unlisted_.contains(name)) throw BadInput(unlisted_.at(name));
  return name;
}

void PlatformColumn::check(const Context& context, const std::string& platform_at_hand) const {
  for (const auto& [name, message] : unlisted_) {
    if (name == platform_at_hand) continue;
    if (!platform_with(context, "platform", platform_at_hand).empty()) throw Error(message);
    context.warn(message);
  }
}

}  // namespace mwcdr
