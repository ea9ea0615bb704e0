// From the sums of a month to the satellite grid of docs/files.md.
#pragma once

#include <map>
#include <mwcdr/satellite_grid.hpp>

#include "month_sums.hpp"
#include "science/crossing_time.hpp"

namespace mwcdr::grid {

struct LayerMonth {
  bool by_half_scans() const { return processing.branches == Branches::kLeftRight; }

  GridProcessing processing;  // on which all the swaths must agree
  LayerSums sums;
  CrossingTimeFit crossing{};
  double scans = 0;                          // that gave a value
  double seconds = 0;                        // the sum of their times, from the start of the month
  std::map<std::string, Names> inherited{};  // each distinct text of the swaths, by attribute
};

struct GridName {
  std::string platform;
  std::string layer;
  int month;
};

Dataset make_grid(const GridName& name, const LayerMonth& layer, const ViewSums& views,
                  std::span<const float> land_fraction);

}  // namespace mwcdr::grid
