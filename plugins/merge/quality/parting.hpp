// How far two families drift apart in the finished fit, and what that means for the errors.
#pragma once

#include "quality/screening.hpp"

namespace mwcdr::merge {

// The standard error, allowing for persistence where that can be measured.
double error_of(const Trend& trend);

// Adds to the doubts that two instruments never see quite the same layer. `trend` is that of the
// earlier families less this one. With `names_drifts`, one that stands out is laid to the two
// satellites with the longest overlap, unless the search for drifts has found a cause. Where few
// satellites fly, that search cannot tell a drift from an error of the other terms.
void doubt_parting(const Constellation& constellation, int family, const Trend& trend,
                   bool names_drifts, std::vector<DriftDoubt>& doubts, MergeLog& log);

}  // namespace mwcdr::merge
