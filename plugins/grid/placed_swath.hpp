// A swath with what all its layers need for gridding: its cells, directions and pentads.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/swath.hpp>

#include "science/crossing_time.hpp"

namespace mwcdr::grid {

// A scan that lies in the month.
struct MonthScan {
  size_t number;
  double seconds;  // since the start of the month
  int pentad_slot;
  std::optional<CrossingSample> crossing;
};

struct PlacedSwath {
  PlacedSwath(const Dataset& data, Period month);

  const Dataset& dataset;
  Swath swath;
  std::vector<int8_t> ascending;  // as in Swath, but found from the positions where not stated
  std::vector<int32_t> cells;     // -1 where a view has no place, or is not in the month
  std::vector<double> time;       // NaN where a scan is not in the month
  std::vector<MonthScan> scans;
};

}  // namespace mwcdr::grid
