// The arithmetic for each footprint, eight footprints at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <mwcdr/lanes.hpp>
#include <span>
#include <vector>

namespace mwcdr::adjust {

// The length of the kernels' arrays by footprint, other than the swath's own.
constexpr size_t whole_lanes(size_t count) { return (count + kLanes - 1) / kLanes * kLanes; }

// A run of whole scans, small enough for the first-level cache.
struct Footprints {
  size_t first_scan;
  size_t scans;
  size_t count;
  const int32_t* zone_start;  // for each footprint, where its zone begins in `terms`
  const float* terms;         // by zone, channel and term
  // For each channel, the swath's own arrays from the run's first footprint on.
  std::span<float* const> temperature;
  std::span<float* const> adjustment;
};

// 1 + height / radius, with the radius of curvature of WGS84 across a polar orbit; km and degrees.
float orbit_ratio(float height, float latitude);
// 1 - cos(incidence), from sin(incidence) = ratio sin(scan angle).
void versines(float ratio, std::span<const float> scan_sines, float* result);

// What is the same in every run, for each footprint.
struct ViewTerms {
  std::vector<float> nominal;                 // versine
  std::vector<std::vector<float>> offset;     // by channel
  std::vector<std::vector<float>> spillover;  // by channel
};

// Adds model(nominal) - model(actual) + offset, C-ATBD equation 5, and leaves model(nadir) -
// model(nominal) + spillover in `adjustment`. `actual` holds versines.
void refer_to_nominal(const Footprints& run, const float* actual, const ViewTerms& views);

// For eight footprints, the cosine and sine of each of three harmonics of the local time, less
// those of the reference time.
struct alignas(32) Waves {
  std::array<std::array<float, kLanes>, 6> rows;
};

// Times are in days.
void daily_waves(std::span<const float> local_time, float reference_time, std::span<Waves> waves);
// Adds model(reference) - model(local time), C-ATBD equation 6, and leaves that in `adjustment`.
// `slant` is sin^2(incidence).
void refer_to_hour(const Footprints& run, const Waves* waves, const float* slant);

}  // namespace mwcdr::adjust
