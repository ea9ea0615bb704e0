// A method's fits, in its order.
#pragma once

#include "fits.hpp"

namespace mwcdr::merge {

class Estimator {
 public:
  // Fits the observed differences.
  explicit Estimator(const Problem& problem);

  const Parameters& parameters() const { return parameters_; }
  // What the same fits find in other differences, with fixed target factors taken as zero.
  Parameters repeat(const Differences& differences) const;

 private:
  // Zeroes what a step is about to fit anew.
  void forget(Term term, Parameters& parameters) const;

  Problem problem_;
  std::vector<Fit> fits_;
  Parameters parameters_;
};

}  // namespace mwcdr::merge
