// The errors of a merge, found by passing simulated errors through it (after Mears et al. 2011).
// The merge is linear, so this draws from the joint covariance of the coefficients of all its
// terms.
#pragma once

#include "uncertainty/draw.hpp"

namespace mwcdr::merge {

// Of one region's trend, in K/decade.
struct TrendErrors {
  std::vector<double> draws{};
  double spread = kMissing;
  std::array<double, 2> interval{kMissing, kMissing};  // 95% of the errors lie within
};

// NaN and empty if the overlaps cannot measure the noise.
struct Uncertainty {
  Parameters errors{};  // standard deviations
  std::vector<TrendErrors> regions{};
  Names sources{};
  std::vector<double> shares{};          // of the first region's variance, by source; they sum to 1
  std::vector<MonthlyArrays> members{};  // the record's error in each slot, K
};

Uncertainty find_uncertainty(const MergeSimulator& simulator, const EnsembleOptions& options);

}  // namespace mwcdr::merge
