// The errors of a merge, found by passing simulated errors through it (after Mears et al. 2011).
// The merge is linear, so this draws from the joint covariance of the coefficients of all its
// terms.
#pragma once

#include "uncertainty/draw.hpp"

namespace mwcdr::merge {

// All in K/decade for the global mean. NaN and empty if the overlaps cannot measure the noise.
struct Uncertainty {
  Parameters errors{};  // standard deviations
  double spread = kMissing;
  std::array<double, 2> interval{kMissing, kMissing};  // 95% of trend errors lie within
  std::vector<double> trend_errors{};                  // of each draw
  Names sources{};
  std::vector<double> shares{};          // of the trend's variance, by source; they sum to 1
  std::vector<MonthlyArrays> members{};  // the record's error in each slot, K
};

Uncertainty find_uncertainty(const MergeSimulator& simulator, const EnsembleOptions& options);

}  // namespace mwcdr::merge
