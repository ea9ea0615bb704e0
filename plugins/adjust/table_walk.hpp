// What the angle and diurnal steps share: taking a swath through a table, a few scans at a time.
#pragma once

#include <functional>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/instrument.hpp>

#include "kernels.hpp"

namespace mwcdr::adjust {

// The layer channels that a swath has.
std::vector<int32_t> channels_to_adjust(const Context& context, const Dataset& swath);
// Throws BadInput if the swath's scans are not as wide as its instrument's.
const Instrument& instrument_of(const Context& context, const Dataset& swath);

// A value for each view, repeated for each footprint of the longest run.
std::vector<float> for_each_footprint(std::span<const double> by_view);

class TableWalk {
 public:
  // Called with scans of one day.
  using Action = std::function<void(const Footprints& run)>;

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

}  // namespace mwcdr::adjust
