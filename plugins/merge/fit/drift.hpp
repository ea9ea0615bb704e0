// Finds satellites that drift against the others, as NOAA-16 did (Mears 2007, III).
#pragma once

#include "fit/problem.hpp"

namespace mwcdr::merge {

// K/decade; NaN for a satellite whose overlaps cannot tell.
struct Drift {
  double rate = kMissing;
  double error = kMissing;
};

// One for each satellite. Warns of those that are large and certain.
std::vector<Drift> find_drifts(const Problem& problem, MergeLog& log);

}  // namespace mwcdr::merge
