// The limits of quality control, by instrument and channel. docs/quality.md describes them.
#pragma once

#include <array>
#include <mwcdr/context.hpp>

namespace mwcdr {

// From quality/<instrument>.toml, in K. One that is not set is NaN, which nothing exceeds.
struct QualityLimits {
  std::array<double, 2> target_range{kMissing, kMissing};
  double target_jump = kMissing;
  double view_jump = kMissing;
  double space_most = kMissing;
  double noise_specified = kMissing;
  double noise_high = kMissing;
  double noise_drop = kMissing;
  double spike_warm = kMissing;
  double spike_cold = kMissing;
  double step = kMissing;
  double orbit = kMissing;
  double orbit_drift = 0;  // K a day
  double orbit_land = 0;   // by which sunlit land may warm one pass over the tropics
  // Up to 20 degrees of latitude, at 40, and from 60.
  std::array<double, 3> climatology_below{kMissing, kMissing, kMissing};
  std::array<double, 3> climatology_above{kMissing, kMissing, kMissing};
};

// An instrument without a file of its own has those of quality/other.toml, which go by frequency.
QualityLimits quality_limits(const Context& context, const std::string& instrument, int channel,
                             double gigahertz = kMissing);

}  // namespace mwcdr
