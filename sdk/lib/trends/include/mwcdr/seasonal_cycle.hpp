// A series' seasonal cycle: seeing it, averaging it out, and fitting a trend beside it.
#pragma once

#include <mwcdr/series.hpp>

namespace mwcdr {

// True if the calendar months' means explain most of the variance, as in a table of Celsius.
bool has_seasonal_cycle(const Series& series);
// Of the years that have all their months.
Series annual_means(const Series& series);
// Centred: 13 months, of which the first and last count half. NaN where one of them is missing.
Series running_annual_means(const Series& series);
// Fitted together with a constant for each calendar month. Taking those out first would shrink the
// trend of a few years. NaN with fewer than kLeastMonthsForTrend values.
Trend seasonal_trend(const Series& series);

}  // namespace mwcdr
