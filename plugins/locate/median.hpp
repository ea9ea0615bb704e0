#pragma once

#include <algorithm>
#include <vector>

namespace mwcdr::orbit {

// One of the values: the upper of the middle two, if there are two.
inline double median_or(std::vector<double> values, double fallback) {
  if (values.empty()) return fallback;
  std::nth_element(values.begin(), values.begin() + std::ssize(values) / 2, values.end());
  return values[values.size() / 2];
}

}  // namespace mwcdr::orbit
