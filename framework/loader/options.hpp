// The options of steps and the parameters of recipes.
#pragma once

#include <mwcdr/types.h>

#include <array>
#include <string>
#include <vector>

namespace mwcdr::host {

// Indexed by MWCDR_OPTION_*.
inline constexpr std::array<const char*, 5> kOptionTypeNames = {"text", "flag", "integer", "number",
                                                                "path"};

struct OptionType {
  // The value in the form that types.h promises. Throws UsageError, which starts with `label`.
  std::string checked(const std::string& value, const std::string& label) const;

  std::string name;
  int32_t type;
  std::string default_value;
  std::string help;
  std::string unit;
  std::vector<std::string> choices;
};

const OptionType* find_option(const std::vector<OptionType>& options, std::string_view name);
// Throws UsageError, naming the `owner` ("step angle") and the nearest option.
const OptionType& require_option(const std::vector<OptionType>& options, const std::string& name,
                                 const std::string& owner);

}  // namespace mwcdr::host
