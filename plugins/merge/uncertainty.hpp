// The errors of a merge, found by passing simulated errors through it (after Mears et al. 2011).
// The merge is linear, so this draws from the joint covariance of the parameters of all its steps.
#pragma once

#include "estimator.hpp"
#include "series.hpp"

namespace mwcdr::merge {

struct EnsembleOptions {
  size_t draws;    // 0, or at least 40
  size_t members;  // the first draws, whose errors are kept
  uint64_t seed;
  double diurnal_error;  // as a share of the grids' diurnal adjustment
  int workers;
};

// All in K/decade for the global mean. NaN and empty if the overlaps cannot measure the noise.
struct Uncertainty {
  Parameters errors;  // standard deviations
  double spread = kMissing;
  std::array<double, 2> interval{kMissing, kMissing};  // 95% of trend errors lie within
  std::vector<double> trend_errors{};                  // of each draw
  Names sources{};
  std::vector<double> shares{};   // of the trend's variance, by source; they sum to 1
  std::vector<Series> members{};  // the record's error in each slot, K
};

// `method` is the merge. `model` is the fullest fit, which tells how large noise, target factors
// and diurnal residuals are. `anomalies` gives the record's cells, and `base` its base period.
Uncertainty find_uncertainty(const Problem& problem, const Estimator& method,
                             const Support& model_support, const Parameters& model,
                             const Series& anomalies, MonthSpan base,
                             const EnsembleOptions& options);

}  // namespace mwcdr::merge
