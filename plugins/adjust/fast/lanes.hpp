// What the angle and diurnal kernels share, for eight footprints at a time.
// docs/speed.md has what each trick gains.
#pragma once

#include <mwcdr/lanes.hpp>
#include <numbers>

namespace mwcdr::adjust::fast {

// The length of the kernels' arrays by footprint, other than the swath's own.
constexpr size_t whole_lanes(size_t count) { return (count + kLanes - 1) / kLanes * kLanes; }

struct Turn {
  float cosine;
  float sine;
};

// Of an angle in whole turns, in a form that vectorises. Good to 1e-6, as the sixth harmonic needs.
inline Turn cosine_and_sine(float turns) {
  constexpr float kRounder = 12582912;  // 1.5 * 2^23: adding it leaves the nearest whole number
  const float half = (turns - ((turns + kRounder) - kRounder)) * std::numbers::pi_v<float>;
  const float x = half * half;
  const float sine =
      half *
      (1 + x * (-0.16666648F + x * (8.3328993e-3F + x * (-1.9800871e-4F + x * 2.59044e-6F))));
  const float cosine =
      0.99999995F +
      x * (-0.49999905F + x * (0.041663578F + x * (-1.3853665e-3F + x * 2.315317e-5F)));
  return {1 - 2 * sine * sine, 2 * sine * cosine};
}

// Terms are loaded in fours, so an array of them must have this many more values at its end.
inline constexpr size_t kSpareTerms = 3;

// Four successive terms of eight footprints, a row for each term: two 4 x 4 matrices side by
// side, each transposed.
[[gnu::always_inline]] inline void load_four_terms(const float* terms, const int32_t* zone_start,
                                                   FloatLanes* rows) {
  using HalfLanes [[gnu::vector_size(2 * kLanes)]] = float;
  FloatLanes pairs[4];
#pragma GCC unroll 4
  for (size_t i = 0; i < 4; ++i) {
    HalfLanes low, high;
    std::memcpy(&low, terms + zone_start[i], sizeof low);
    std::memcpy(&high, terms + zone_start[i + 4], sizeof high);
    pairs[i] = __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
  }
  const auto& [a, b, c, d] = pairs;
  const FloatLanes ab_low = __builtin_shufflevector(a, b, 0, 8, 1, 9, 4, 12, 5, 13);
  const FloatLanes ab_high = __builtin_shufflevector(a, b, 2, 10, 3, 11, 6, 14, 7, 15);
  const FloatLanes cd_low = __builtin_shufflevector(c, d, 0, 8, 1, 9, 4, 12, 5, 13);
  const FloatLanes cd_high = __builtin_shufflevector(c, d, 2, 10, 3, 11, 6, 14, 7, 15);
  rows[0] = __builtin_shufflevector(ab_low, cd_low, 0, 1, 8, 9, 4, 5, 12, 13);
  rows[1] = __builtin_shufflevector(ab_low, cd_low, 2, 3, 10, 11, 6, 7, 14, 15);
  rows[2] = __builtin_shufflevector(ab_high, cd_high, 0, 1, 8, 9, 4, 5, 12, 13);
  rows[3] = __builtin_shufflevector(ab_high, cd_high, 2, 3, 10, 11, 6, 7, 14, 15);
}

// All the terms of eight footprints.
template <size_t kCount>
struct TermLanes {
  [[gnu::always_inline]] TermLanes(const float* terms, const int32_t* zone_start) {
#pragma GCC unroll 8
    for (size_t first = 0; first < kCount; first += 4)
      load_four_terms(terms + first, zone_start, rows + first);
  }

  FloatLanes rows[(kCount + 3) / 4 * 4];
};

[[gnu::always_inline]] inline void apply(const FloatLanes& change, const FloatLanes& kept,
                                         size_t room, float* temperature, float* adjustment) {
  FloatLanes kelvin;
  load_lanes(temperature, room, kelvin);
  store_lanes(kelvin + change, room, temperature);
  store_lanes(kept, room, adjustment);
}

}  // namespace mwcdr::adjust::fast
