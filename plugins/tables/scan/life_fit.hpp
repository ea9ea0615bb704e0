// A satellite's roll and view offsets, from those of its months that can be trusted.
#pragma once

#include <map>
#include <set>

#include "scan/month_fit.hpp"

namespace mwcdr::tables {

// adjust/scan_fit.toml, which explains them.
struct ScanLimits {
  double least_coverage;
  int least_pentads;
  double largest_roll;  // degrees
  double roll_departure;
  double largest_offset;  // K
  double offset_departure;
  double departure_ratio;
};

struct SatelliteSums {
  std::map<int, Sampling> sampling;                  // by month
  std::map<int, RollSums> roll;                      // by month
  std::map<int, std::map<int, OffsetSums>> offsets;  // by channel and month
  std::set<std::pair<int, int>> seen;                // channels and months
};

// Rounded as the tables hold them. What the sample cannot support is absent.
struct ScanErrors {
  bool empty() const { return roll.empty() && offsets.empty(); }

  std::map<int, double> roll;                  // degrees to the right, by month
  std::map<int, std::vector<double>> offsets;  // K to add, by channel and view
};

// A month that is left out of a fit, as impossible or unlike the others.
struct OddMonth {
  int month;
  int channel;   // 0 for the roll
  double value;  // its roll in degrees, or its offsets' largest departure in K
};

// `window` is the months over which the roll is smoothed.
ScanErrors fit_life(const SatelliteSums& sums, const ScanLimits& limits, int window,
                    std::vector<OddMonth>& odd);

}  // namespace mwcdr::tables
