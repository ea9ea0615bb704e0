// What this library's readers share in going through a text.
#pragma once

#include <string_view>

namespace mwcdr {

inline constexpr size_t kNowhere = std::string_view::npos;

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

}  // namespace mwcdr
