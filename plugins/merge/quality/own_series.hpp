// What each satellite's own series says of one of its months. Two satellites that disagree cannot
// tell which is wrong, but the wrong one has a spike in its series.
#pragma once

#include "input/constellation.hpp"

namespace mwcdr::merge {

class OwnSeries {
 public:
  explicit OwnSeries(const Constellation& constellation);

  // How much smoother the series is without this error in the samples from `first` to `last`, in
  // variances of a step.
  double gain(int first, int last, double kelvin) const;
  // K by which the sample lies beyond both its neighbours, if that is more than weather does; else
  // 0.
  double spike(int sample) const;

 private:
  // By sample: the change of the global mean from the month before, and to the month after, less
  // the seasonal cycle's. NaN without that month.
  std::vector<double> step_in_, step_out_;
  double spread_;  // of the steps, K
};

}  // namespace mwcdr::merge
