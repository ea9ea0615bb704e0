// Which terms of a table apply to a footprint: those of its cell, interpolated between mid-months
// to noon UTC of its day.
#pragma once

#include <functional>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/swath.hpp>

namespace mwcdr::adjust {

// Months of the year, from 0.
struct MonthPair {
  int own;
  int neighbour;
  double share;  // of the neighbour, from 0 to about a half
};

// `time` is valid, and in seconds since 1970 UTC.
MonthPair months_around(double time);

// A table that lacks the neighbouring month gives the own month's terms. It throws Error if it
// lacks that, or the channel.
std::vector<double> terms_at(const AdjustmentTable& table, int channel, const MonthPair& months,
                             int cell);

struct Footprint {
  size_t channel;  // a place in the list of those to adjust
  size_t scan;
  size_t view;
  size_t index;  // in the swath's temperatures
  std::vector<double> terms;
};

// Calls `adjust` for each footprint of the channels that has a time and a place, and makes the
// others missing.
void for_each_footprint(const Swath& swath, const AdjustmentTable& table,
                        const std::vector<int32_t>& channels,
                        const std::function<void(const Footprint&)>& adjust);

}  // namespace mwcdr::adjust
