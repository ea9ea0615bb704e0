// Sampling noise, drawn from what a fit leaves of the differences. Whole zonal patterns are drawn,
// so that their correlation between latitudes and surfaces is kept.
#pragma once

#include <random>

#include "fit/problem.hpp"

namespace mwcdr::merge {

class NoiseModel {
 public:
  NoiseModel(const Problem& problem, const Parameters& fitted);

  // False if no family has enough overlaps to measure its noise.
  bool is_known() const { return !pools_.front().patterns.empty(); }
  // For each sample.
  std::vector<Zonal> draw(std::mt19937_64& random) const;

 private:
  struct Pool {
    std::vector<Zonal> patterns;  // scaled to one satellite's noise
    double persistence = 0;       // from month to month
  };
  Pool gather(int family, const Problem& problem, Differences& residuals) const;

  const Constellation& constellation_;
  std::vector<Pool> pools_;  // by family
};

}  // namespace mwcdr::merge
