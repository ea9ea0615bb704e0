// Polynomial interpolation by Newton's divided differences.
#pragma once

#include <array>
#include <cstddef>

namespace mwcdr::rtm {

// The terms, lowest first, of the polynomial that has these values at the nodes.
template <size_t kCount>
std::array<double, kCount> polynomial_through(const std::array<double, kCount>& nodes,
                                              std::array<double, kCount> values) {
  for (size_t order = 1; order < kCount; ++order) {
    for (size_t i = kCount - 1; i >= order; --i) {
      values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
    }
  }
  for (size_t order = kCount - 1; order-- > 0;) {
    for (size_t i = order; i + 1 < kCount; ++i) values[i] -= nodes[order] * values[i + 1];
  }
  return values;
}

}  // namespace mwcdr::rtm
