// Takes a swath through a table, a few scans at a time, for the angle and diurnal kernels.
#pragma once

#include <functional>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/swath.hpp>

#include "fast/lanes.hpp"

namespace mwcdr::adjust::fast {

// Whole scans of one day, few enough for the first-level cache.
struct ScanRun {
  size_t first_scan;
  size_t scans;
  size_t footprints;
  const int32_t* zone_start;  // for each footprint, where the terms of its cell begin in `terms`
  const float* terms;         // by the table's zone, channel and term
  // For each channel, the swath's own arrays from the run's first footprint on.
  std::span<float* const> temperature;
  std::span<float* const> adjustment;
};

// A value for each view, repeated for each footprint of the longest run.
std::vector<float> repeat_for_run(std::span<const double> by_view);

class TableWalk {
 public:
  using Action = std::function<void(const ScanRun& run)>;

  // The table is interpolated between months to each scan's day. A footprint with no time or place
  // becomes missing. `adjustment` is shaped like the temperatures.
  void walk(const Swath& swath, const AdjustmentTable& table, const std::vector<int32_t>& channels,
            std::span<float> adjustment, const Action& action);

 private:
  void blend(const AdjustmentTable& table, const std::vector<int32_t>& channels, double day);

  // The terms for one day, which serve some 14 orbits. The last zone is for unknown places.
  std::vector<float> terms_;
  std::vector<int32_t> start_of_cell_;  // in the terms, for each cell from -1 on
  const AdjustmentTable* table_ = nullptr;
  std::vector<int32_t> channels_;
  double day_ = 0;
};

}  // namespace mwcdr::adjust::fast
