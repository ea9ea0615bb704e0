#include "kernels.hpp"

#include <cmath>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/parallel.hpp>
#include <numbers>

namespace mwcdr::adjust {
namespace {

struct Turn {
  float cosine;
  float sine;
};

// Of an angle in whole turns, to 1e-5, in a form that vectorises.
inline Turn cosine_and_sine(float turns) {
  constexpr float kRounder = 12582912;  // 1.5 * 2^23: adding it leaves the nearest whole number
  const float half = (turns - ((turns + kRounder) - kRounder)) * std::numbers::pi_v<float>;
  const float x = half * half;
  const float sine =
      half * (0.99999660F + x * (-0.16664824F + x * (0.00830629F - x * 0.00018363F)));
  const float cosine = 0.99999330F + x * (-0.49991243F + x * (0.04148769F - x * 0.00127120F));
  return {1 - 2 * sine * sine, 2 * sine * cosine};
}

// Four successive terms of eight footprints, a row for each term.
struct FourTerms {
  // Loads two 4 x 4 matrices side by side, and transposes each.
  [[gnu::always_inline]] FourTerms(const float* terms, const int32_t* zone_start) {
    load_pair(terms, zone_start, a);
    load_pair(terms, zone_start + 1, b);
    load_pair(terms, zone_start + 2, c);
    load_pair(terms, zone_start + 3, d);
    const FloatLanes ab_low = __builtin_shufflevector(a, b, 0, 8, 1, 9, 4, 12, 5, 13);
    const FloatLanes ab_high = __builtin_shufflevector(a, b, 2, 10, 3, 11, 6, 14, 7, 15);
    const FloatLanes cd_low = __builtin_shufflevector(c, d, 0, 8, 1, 9, 4, 12, 5, 13);
    const FloatLanes cd_high = __builtin_shufflevector(c, d, 2, 10, 3, 11, 6, 14, 7, 15);
    a = __builtin_shufflevector(ab_low, cd_low, 0, 1, 8, 9, 4, 5, 12, 13);
    b = __builtin_shufflevector(ab_low, cd_low, 2, 3, 10, 11, 6, 7, 14, 15);
    c = __builtin_shufflevector(ab_high, cd_high, 0, 1, 8, 9, 4, 5, 12, 13);
    d = __builtin_shufflevector(ab_high, cd_high, 2, 3, 10, 11, 6, 7, 14, 15);
  }

  [[gnu::always_inline]] static void load_pair(const float* terms, const int32_t* zone_start,
                                               FloatLanes& row) {
    using HalfLanes [[gnu::vector_size(2 * kLanes)]] = float;
    HalfLanes low, high;
    std::memcpy(&low, terms + zone_start[0], sizeof low);
    std::memcpy(&high, terms + zone_start[4], sizeof high);
    row = __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
  }

  FloatLanes a, b, c, d;
};

[[gnu::always_inline]] inline void apply(const FloatLanes& change, const FloatLanes& kept,
                                         size_t room, float* temperature, float* adjustment) {
  FloatLanes kelvin;
  load_lanes(temperature, room, kelvin);
  store_lanes(kelvin + change, room, temperature);
  store_lanes(kept, room, adjustment);
}

}  // namespace

float orbit_ratio(float height, float latitude) {
  constexpr float kEquatorialRadius = 6378.137F;
  constexpr float kEccentricitySquared = 0.00669438F;
  const float sine = cosine_and_sine(latitude / 360).sine;
  return 1 + height * std::sqrt(1 - kEccentricitySquared * sine * sine) / kEquatorialRadius;
}

MWCDR_VECTORISED void versines(float ratio, std::span<const float> scan_sines, float* result) {
  const size_t count = scan_sines.size();
#pragma omp simd
  for (size_t view = 0; view < count; ++view) {
    const float sine = ratio * scan_sines[view];
    result[view] = 1 - std::sqrt(1 - sine * sine);
  }
}

MWCDR_VECTORISED void refer_to_nominal(const Footprints& run, const float* actual,
                                       const ViewTerms& views) {
  const size_t count = run.count;
  const int32_t* zone_start = run.zone_start;
  const float* nominal = views.nominal.data();
  for (size_t channel = 0; channel < run.temperature.size(); ++channel) {
    const float* terms = run.terms + channel * kAngleTable.terms;
    const float* offsets = views.offset[channel].data();
    const float* spillovers = views.spillover[channel].data();
    float* temperature = run.temperature[channel];
    float* adjustment = run.adjustment[channel];
    for (size_t i = 0; i < count; i += kLanes) {
      FloatLanes u, v, offset, spillover;
      load_lanes(nominal + i, kLanes, u);
      load_lanes(actual + i, kLanes, v);
      load_lanes(offsets + i, kLanes, offset);
      load_lanes(spillovers + i, kLanes, spillover);
      const FourTerms k(terms, zone_start + i);
      const FloatLanes at_nominal = u * (k.a + u * (k.b + u * (k.c + u * k.d)));
      const FloatLanes at_actual = v * (k.a + v * (k.b + v * (k.c + v * k.d)));
      apply(at_nominal - at_actual + offset, spillover - at_nominal, count - i, temperature + i,
            adjustment + i);
    }
  }
}

MWCDR_VECTORISED void daily_waves(std::span<const float> local_time, float reference_time,
                                  std::span<Waves> waves) {
  const Turn first = cosine_and_sine(reference_time);
  const Turn second = cosine_and_sine(2 * reference_time);
  const Turn third = cosine_and_sine(3 * reference_time);
  for (size_t block = 0; block < waves.size(); ++block) {
    const float* time = &local_time[block * kLanes];
    Waves& wave = waves[block];
#pragma omp simd
    for (size_t i = 0; i < kLanes; ++i) {
      const Turn turn = cosine_and_sine(time[i]);
      const float twice = 2 * turn.cosine;
      const float cosine2 = twice * turn.cosine - 1;
      const float sine2 = twice * turn.sine;
      wave.rows[0][i] = turn.cosine - first.cosine;
      wave.rows[1][i] = turn.sine - first.sine;
      wave.rows[2][i] = cosine2 - second.cosine;
      wave.rows[3][i] = sine2 - second.sine;
      wave.rows[4][i] = twice * cosine2 - turn.cosine - third.cosine;
      wave.rows[5][i] = twice * sine2 - turn.sine - third.sine;
    }
  }
}

MWCDR_VECTORISED void refer_to_hour(const Footprints& run, const Waves* waves, const float* slant) {
  const size_t count = run.count;
  const int32_t* zone_start = run.zone_start;
  for (size_t channel = 0; channel < run.temperature.size(); ++channel) {
    const float* terms = run.terms + channel * kDiurnalTable.terms;
    float* temperature = run.temperature[channel];
    float* adjustment = run.adjustment[channel];
    for (size_t i = 0; i < count; i += kLanes) {
      FloatLanes w[6], slants;
#pragma GCC unroll 6
      for (size_t row = 0; row < 6; ++row)
        load_lanes(waves[i / kLanes].rows[row].data(), kLanes, w[row]);
      load_lanes(slant + i, kLanes, slants);
      const FourTerms p(terms, zone_start + i);
      FloatLanes at_nadir = (p.a * w[0] + p.b * w[1]) + (p.c * w[2] + p.d * w[3]);
      const FourTerms q(terms + 4, zone_start + i);
      at_nadir += q.a * w[4] + q.b * w[5];
      FloatLanes per_slant = q.c * w[0] + q.d * w[1];
      const FourTerms r(terms + 8, zone_start + i);
      per_slant = per_slant + (r.a * w[2] + r.b * w[3]) + (r.c * w[4] + r.d * w[5]);
      const FloatLanes change = -(at_nadir + slants * per_slant);
      apply(change, change, count - i, temperature + i, adjustment + i);
    }
  }
}

}  // namespace mwcdr::adjust
