// Searches the differences between satellites for bad months, and for drifts such as NOAA-16's
// (Mears 2007, III) or that between NOAA-14 and NOAA-15 (V).
#pragma once

#include "quality/mean_differences.hpp"

namespace mwcdr::merge {

// One explanation of a fault: an error of one satellite.
struct Suspect {
  int satellite;
  Months months;
  ErrorShape shape;
  double size = kMissing;  // K for a month, K/decade for a drift
  double error = kMissing;
};

// The explanations that the differences cannot tell apart, the likeliest first.
using Fault = std::vector<Suspect>;

struct Faults {
  std::vector<Fault> bad_months;
  std::vector<Fault> drifts;
  // By satellite: its drift through its whole life, whether or not that stands out. The size is
  // missing if its overlaps cannot tell.
  std::vector<Suspect> lifelong_drifts;
};

Faults find_faults(const Model& model, bool of_months, bool of_drifts);

}  // namespace mwcdr::merge
