// Checks the text of a term's key against the type and choices that the term declares.
#include "model/term_keys.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>

namespace mwcdr::merge {

TermKeyValue::TermKeyValue(const mwcdr_option& option, const MethodKeys& keys) {
  const Settings* given = keys.find(option.name);
  where_ = given != nullptr ? given->where() : keys.where();
  if (given == nullptr) {
    if (option.default_value != nullptr && *option.default_value != 0) {
      add(option, "", option.default_value);
    }
  } else if (given->is_table()) {
    for (const Settings& item : given->items()) add(option, item.key(), item.text());
  } else {
    for (const std::string& text : given->texts()) add(option, "", text);
  }
  for (size_t i = 0; i < texts_.size(); ++i) {
    text_pointers_.push_back(texts_[i].c_str());
    name_pointers_.push_back(names_[i].c_str());
  }
  abi_ = {sizeof abi_,           0,
          where_.c_str(),        std::ssize(texts_),
          text_pointers_.data(), name_pointers_.data(),
          numbers_.data()};
}

void TermKeyValue::add(const mwcdr_option& option, const std::string& name,
                       const std::string& text) {
  const auto refusal = [&](const char* wanted) {
    return Error(fmt::format("{}: {} must be {}, not \"{}\"", where_, option.name, wanted, text));
  };
  double number = kMissing;
  if (const Names choices = split(option.choices != nullptr ? option.choices : "");
      !choices.empty()) {
    number = choice(text, choices, where_);
  } else if (option.type == MWCDR_OPTION_FLAG) {
    const std::optional<bool> flag = parse_flag(text);
    if (!flag) throw refusal("true or false");
    number = *flag ? 1 : 0;
  } else if (option.type == MWCDR_OPTION_NUMBER || option.type == MWCDR_OPTION_INTEGER) {
    number = parse_number(text).value_or(kMissing);
    if (std::isnan(number)) throw refusal("a number");
    if (option.type == MWCDR_OPTION_INTEGER && number != std::floor(number)) {
      throw refusal("a whole number");
    }
  }
  texts_.push_back(text);
  names_.push_back(name);
  numbers_.push_back(number);
}

}  // namespace mwcdr::merge
