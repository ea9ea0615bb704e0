// The means that turn satellites into a record, and a record into a trend.
#pragma once

#include <mwcdr/monthly_arrays.hpp>

#include "input/constellation.hpp"

namespace mwcdr::merge {

// The plain mean of a family's satellites. `write` gives the values of the sample with that index.
MonthlyArrays average_family(const Constellation& constellation, int family, size_t width,
                             const std::function<void(size_t, std::span<float>)>& write);
// The area mean of each month's map.
MonthlyArrays global_means(const MonthlyArrays& maps);
// Per decade; NaN with under two years of values.
double trend_of(const MonthlyArrays& anomalies, size_t column = 0);

}  // namespace mwcdr::merge
