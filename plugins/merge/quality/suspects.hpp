// The errors of one satellite that a search of the differences tries.
#pragma once

#include "quality/mean_differences.hpp"

namespace mwcdr::merge {

// One explanation of a fault: an error of one satellite.
struct Suspect {
  int satellite;
  Months months;
  ErrorShape shape;
  double size = kMissing;  // K, or for a drift K/decade
  double error = kMissing;
};

using Suspects = std::vector<Suspect>;

// Those that another satellite can check.
std::set<int> paired_samples(const Constellation& constellation);

// It grows through these months, and stays after them.
Suspect drift_of(const Constellation& constellation, int satellite, Months months);
Months life_of(const Satellite& satellite);

// The months that each satellite shares with each other one, and under -1 with any, where they are
// enough for a drift.
std::map<std::pair<int, int>, std::set<int>> long_overlaps(const Constellation& constellation);

// Through a whole life, or through one overlap.
Suspects possible_drifts(const Constellation& constellation);
// Each sample alone.
Suspects possible_bad_months(const Constellation& constellation);
// Runs of up to a year of equally bad months, of any satellite, within a year of this month. Where
// most of an overlap is bad, it is the good months that look worst.
Suspects possible_bad_runs(const Constellation& constellation, int month);
// From one month to the end of a life, with over a year of overlap on each side.
Suspects possible_steps(const Constellation& constellation);

}  // namespace mwcdr::merge
