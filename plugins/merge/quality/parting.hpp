// Two families that drift apart in the finished fit, although the search for drifts found none.
// Where few satellites fly, that search cannot tell a drift from an error of the other terms.
#pragma once

#include "quality/screening.hpp"

namespace mwcdr::merge {

// The standard error, allowing for persistence where that can be measured.
double error_of(const Trend& trend);

// `trend` is that of the earlier families less this one. If it stands out, the two satellites with
// the longest overlap are named, and join the doubts.
void doubt_parting(const Constellation& constellation, int family, const Trend& trend,
                   std::vector<DriftDoubt>& doubts, MergeLog& log);

}  // namespace mwcdr::merge
