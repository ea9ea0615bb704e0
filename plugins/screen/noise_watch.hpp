// One channel's noise through a month, orbit by orbit.
#pragma once

#include "science/checks.hpp"

namespace mwcdr::screen {

class NoiseWatch {
 public:
  // `period` is the part of the track that lies in the month.
  void add(const Track& track, Noise noise, Period period);
  // Warns once if the noise was ever high or jumped, and records each such time. `channel` says
  // whose it is.
  void report(const Context& context, Finding channel) const;

 private:
  std::vector<Period> periods_;
  std::vector<Noise> noises_;
  QualityLimits limits_;
};

}  // namespace mwcdr::screen
