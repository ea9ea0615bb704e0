// The four fits. Each is linear, so once set up it can be repeated cheaply on other differences.
#pragma once

#include "support.hpp"

namespace mwcdr::merge {

// These must outlive whatever is made from it.
struct Problem {
  const Constellation& all;
  const Rules& rules;
  const Support& support;
};

// The wanted pairs, weighted as the method has it.
Rows fit_rows(const Problem& problem, const PairFilter& wanted);
// For each slot, the zone of `bands` rows around it.
std::vector<Zone> sliding_zones(int bands);
Zonal all_missing();

// Adds to the parameters what it finds in the differences that they leave.
using Fit = std::function<void(const Differences& left, Parameters& parameters)>;

// `left` serves to measure the noise, against which the priors are weighed.
// MW09 3b. With `together` it also finds the near-global diurnal term of each zone.
Fit target_fit(const Problem& problem, const Differences& left);
// ATBD 3.4.1.2.
Fit diurnal_fit(const Problem& problem, const Differences& left);
// MW09 3c.
Fit offset_fit(const Problem& problem);
// MW09 3d.
Fit scene_fit(const Problem& problem);

}  // namespace mwcdr::merge
