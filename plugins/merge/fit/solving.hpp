// The two ways of solving the error model: as published, a term at a time, or jointly.
#pragma once

#include "fit/problem.hpp"

namespace mwcdr::merge {

class Solving {
 public:
  Solving() = default;
  Solving(const Solving&) = delete;
  Solving& operator=(const Solving&) = delete;
  virtual ~Solving() = default;

  // The wanted pairs, with their weights.
  virtual Rows rows(const Problem& problem, const PairFilter& wanted) const = 0;
  // Whether a pair may inform the terms that are not relative.
  virtual bool is_comparable(const Problem& problem, const Pair& pair) const = 0;
  // Terms fitted by bands whose near-global part is found along with the MEAN terms. Their own
  // steps then only refine it.
  virtual std::vector<int> fitted_with_means(const FitRules& rules) const = 0;
  // Whether two terms that are fitted by bands are one system in each band.
  virtual bool shares_bands(const ModelTerm& first, const ModelTerm& second) const = 0;
  // Has the last word on a profile that was smoothed from `raw`.
  virtual void finish_profile(Zonal& smooth, const Zonal& raw, const Zonal& area) const = 0;
};

// Mears and Wentz 2009, and the RSS C-ATBD.
const Solving& stepwise_solving();
// Ours, for a method with `together = true`. docs/merge.md gives the reasons.
const Solving& joint_solving();

}  // namespace mwcdr::merge
