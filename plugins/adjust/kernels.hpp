// The arithmetic for each footprint. A footprint's channels share one look-up and one vector.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace mwcdr::adjust {

inline constexpr size_t kChannelsAtOnce = 4;
using Channels = float __attribute__((vector_size(kChannelsAtOnce * sizeof(float))));

// A run of whole scans, small enough for the first-level cache.
struct Footprints {
  size_t scans;
  size_t views;
  const int32_t* zone;    // by scan and view
  const Channels* terms;  // by zone and term
  // By scan and view, for each channel. Unused channels point at scratch space.
  std::array<float*, kChannelsAtOnce> temperature;
  std::array<float*, kChannelsAtOnce> adjustment;
};

// 1 + height / radius, with the radius of curvature of WGS84 across a polar orbit; km and degrees.
float orbit_ratio(float height, float latitude);
// 1 - cos(incidence), from sin(incidence) = ratio sin(scan angle).
void versines(float ratio, std::span<const float> scan_sines, float* result);

// What is the same for one view in every scan.
struct ViewTerms {
  Channels offset;
  Channels spillover;
  float nominal;  // versine
};

// Adds model(nominal) - model(actual) + offset, C-ATBD equation 5, and leaves model(nadir) -
// model(nominal) + spillover in `adjustment`. `actual` holds versines.
void refer_to_nominal(const Footprints& run, const float* actual, const ViewTerms* views);

// Cosine and sine of each of three harmonics of the local time, less those of the reference time.
// Times are in days; `waves` has six rows as long as `local_time`.
void daily_waves(std::span<const float> local_time, float reference_time, float* waves);
// Adds model(reference) - model(local time), C-ATBD equation 6, and leaves that in `adjustment`.
// `slant` is sin^2(incidence) by view.
void refer_to_hour(const Footprints& run, const float* waves, const float* slant);

}  // namespace mwcdr::adjust
