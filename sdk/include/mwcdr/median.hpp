// Medians. The values must hold no NaN.
#pragma once

#include <algorithm>
#include <vector>

namespace mwcdr {

// Of at least one value, in rising order.
template <class Values>
auto median_of_sorted(const Values& values) {
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

// Of at least one value.
template <class T>
T median_of(std::vector<T> values) {
  std::sort(values.begin(), values.end());
  return median_of_sorted(values);
}

// Always one of the values, for where the mean of two would mean nothing, as across a clock's jump:
// of an even number, the upper of the middle two. `fallback` if there are none.
inline double upper_median_or(std::vector<double> values, double fallback) {
  if (values.empty()) return fallback;
  std::nth_element(values.begin(), values.begin() + std::ssize(values) / 2, values.end());
  return values[values.size() / 2];
}

}  // namespace mwcdr
