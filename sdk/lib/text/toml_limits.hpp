// Limits on a TOML text, checked before toml++ recurses into it or takes minutes over it.
#pragma once

#include <string_view>

namespace mwcdr {

inline constexpr size_t kMostTomlBytes = size_t{4} << 20;

// Throws BadInput, starting with the line.
void check_toml_limits(std::string_view text);

}  // namespace mwcdr
