// A method's fits, in its order.
#pragma once

#include "fit/fits.hpp"

namespace mwcdr::merge {

class Estimator {
 public:
  // Fits the observed differences.
  explicit Estimator(const Problem& problem);

  const Parameters& parameters() const { return parameters_; }
  // What the same fits find in other differences, with fixed coefficients taken as zero.
  Parameters repeat(const Differences& differences) const;

 private:
  struct Turn {
    std::vector<int> anew;  // the terms that start from zero
    Fit fit;
  };

  void forget(const std::vector<int>& terms, Parameters& parameters) const;

  Problem problem_;
  std::vector<Turn> turns_;
  Parameters parameters_;
};

// Warns of a term that is fitted after the offsets, which then keep a part of it.
void check_fit_order(const FitRules& rules, MergeLog& log);

}  // namespace mwcdr::merge
