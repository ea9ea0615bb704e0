// How channels and views make a layer's temperatures: RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 2.2.
// Arrays are by scan and view, from the left. Whatever is made from a missing value is missing.
#pragma once

#include <array>
#include <cmath>
#include <span>
#include <vector>

namespace mwcdr::grid {

struct WeightedValues {
  double weight;
  std::span<const float> values;
};

// The sum over the channels of weight times value, for each footprint or scan.
std::vector<float> sum_of_channels(std::span<const WeightedValues> channels);

// The layer is `kelvin` plus `adjustment`, which may be empty, in the views that it uses (counted
// from 0), and missing in the rest.
void select_views(std::span<const float> kelvin, std::span<const float> adjustment, size_t views,
                  std::span<const int> used, std::span<float> layer);

// The left and the right half of one scan, each the sum of weight times value from the edge
// inward: C-ATBD equation 5 for TLT.
inline std::array<double, 2> half_scans(std::span<const float> scan,
                                        std::span<const double> weights) {
  double left = 0;
  double right = 0;
  for (size_t view = 0; view < weights.size(); ++view) {
    left += weights[view] * scan[view];
    right += weights[view] * scan[scan.size() - 1 - view];
  }
  return {left, right};
}

// The weight of the equatorward half scan at a latitude in degrees: 1 up to 50, and 0 from 60.
// Near the poles the orbit runs east to west, and the gradient along that half no longer cancels
// between passes. Mears and Wentz 2009, 2c.
inline float polar_taper(float latitude) {
  constexpr float kStart = 50;
  constexpr float kEnd = 60;
  const float share = (kEnd - std::abs(latitude)) * (1 / (kEnd - kStart));
  return share < 0 ? 0 : share > 1 ? 1 : share;
}

// For the outer `half` views on each side: polar_taper on the equatorward one, and 1 on the other.
void taper_half_scans(std::span<const float> latitude, size_t views, size_t half,
                      std::span<float> weights);

}  // namespace mwcdr::grid
