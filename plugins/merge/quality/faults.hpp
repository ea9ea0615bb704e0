// Searches the differences between satellites for bad months, steps, and drifts such as NOAA-16's
// (Mears 2007, III) or that between NOAA-14 and NOAA-15 (V).
#pragma once

#include "quality/suspects.hpp"

namespace mwcdr::merge {

// The explanations that the differences cannot tell apart, the likeliest first.
using Fault = Suspects;

struct Faults {
  std::vector<Fault> bad_months;
  std::vector<Fault> polar_bad_months;  // those that show only poleward of 50 degrees
  std::vector<Fault> steps;
  std::vector<Fault> drifts;
  // By satellite: its drift through its whole life, whether or not that stands out. The size is
  // missing if its overlaps cannot tell.
  std::vector<Suspect> lifelong_drifts;
};

Faults find_faults(const Model& model, bool of_months, bool of_drifts);

}  // namespace mwcdr::merge
