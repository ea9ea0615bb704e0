// Checks the value of an option against its type and choices.
#include "loader/options.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstring>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>

#include "core/files.hpp"

namespace mwcdr::host {

std::string OptionType::checked(const std::string& value, const std::string& label) const {
  if (value.empty()) return type == MWCDR_OPTION_FLAG ? "false" : "";
  const auto refuse = [&](const std::string& wanted, const std::string& hint = "") {
    return UsageError(fmt::format("{} must be {}, not \"{}\"{}", label, wanted, value, hint));
  };
  for (const std::string& choice : choices) {
    if (same_name(choice, value)) return choice;
  }
  if (!choices.empty()) throw refuse("one of " + join(choices), suggestion(value, choices));
  const std::optional<double> number = parse_number(value);
  switch (type) {
    case MWCDR_OPTION_FLAG:
      if (const std::optional<bool> flag = parse_flag(value)) return *flag ? "true" : "false";
      throw refuse("true or false");
    case MWCDR_OPTION_INTEGER:
      if (!number || *number != std::floor(*number) || std::abs(*number) >= 0x1p53) {
        throw refuse("a whole number of up to 15 digits");
      }
      return std::to_string(static_cast<int64_t>(*number));
    case MWCDR_OPTION_NUMBER:
      if (!number) throw refuse("a number, with a point for any decimals");
      return fmt::format("{}", *number);
    case MWCDR_OPTION_PATH:
      if (!file_status(value)) {
        throw UsageError(fmt::format("{}: {}: {}", label, value, std::strerror(errno)));
      }
      return absolute_path(value);
    default: return value;
  }
}

const OptionType* find_option(const std::vector<OptionType>& options, std::string_view name) {
  for (const OptionType& option : options) {
    if (same_name(option.name, name)) return &option;
  }
  return nullptr;
}

const OptionType& require_option(const std::vector<OptionType>& options, const std::string& name,
                                 const std::string& owner) {
  if (const OptionType* option = find_option(options, name)) return *option;
  std::vector<std::string> known(options.size());
  for (size_t i = 0; i < options.size(); ++i) known[i] = options[i].name;
  throw UsageError(fmt::format("{} has no option \"{}\"{}; it takes {}", owner, name,
                               suggestion(name, known), known.empty() ? "none" : join(known)));
}

}  // namespace mwcdr::host
