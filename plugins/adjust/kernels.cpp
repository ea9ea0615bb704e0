#include "kernels.hpp"

#include <cmath>
#include <mwcdr/parallel.hpp>
#include <mwcdr/rtm/physics.hpp>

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

// Unrolled by hand, so that the vectors stay in registers.
inline void store(const std::array<float*, kChannelsAtOnce>& temperature,
                  const std::array<float*, kChannelsAtOnce>& adjustment, size_t i, Channels change,
                  Channels kept) {
  temperature[0][i] += change[0];
  temperature[1][i] += change[1];
  temperature[2][i] += change[2];
  temperature[3][i] += change[3];
  adjustment[0][i] = kept[0];
  adjustment[1][i] = kept[1];
  adjustment[2][i] = kept[2];
  adjustment[3][i] = kept[3];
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
                                       const ViewTerms* views) {
  const Footprints local = run;
  for (size_t i = 0, scan = 0; scan < local.scans; ++scan) {
    for (size_t view = 0; view < local.views; ++view, ++i) {
      const Channels* c = local.terms + 4 * local.zone[i];
      const auto limb = [&](float v) { return v * (c[0] + v * (c[1] + v * (c[2] + v * c[3]))); };
      const Channels at_nominal = limb(views[view].nominal);
      store(local.temperature, local.adjustment, i,
            at_nominal - limb(actual[i]) + views[view].offset, views[view].spillover - at_nominal);
    }
  }
}

MWCDR_VECTORISED void daily_waves(std::span<const float> local_time, float reference_time,
                                  float* waves) {
  const Turn first = cosine_and_sine(reference_time);
  const Turn second = cosine_and_sine(2 * reference_time);
  const Turn third = cosine_and_sine(3 * reference_time);
  const size_t count = local_time.size();
#pragma omp simd
  for (size_t i = 0; i < count; ++i) {
    const Turn turn = cosine_and_sine(local_time[i]);
    const float twice = 2 * turn.cosine;
    const float cosine2 = twice * turn.cosine - 1;
    const float sine2 = twice * turn.sine;
    waves[i] = turn.cosine - first.cosine;
    waves[count + i] = turn.sine - first.sine;
    waves[2 * count + i] = cosine2 - second.cosine;
    waves[3 * count + i] = sine2 - second.sine;
    waves[4 * count + i] = twice * cosine2 - turn.cosine - third.cosine;
    waves[5 * count + i] = twice * sine2 - turn.sine - third.sine;
  }
}

MWCDR_VECTORISED void refer_to_hour(const Footprints& run, const float* waves, const float* slant) {
  const Footprints local = run;
  const size_t count = local.scans * local.views;
  for (size_t i = 0, scan = 0; scan < local.scans; ++scan) {
    for (size_t view = 0; view < local.views; ++view, ++i) {
      const float* w = waves + i;
      const auto cycle = [&](const Channels* c) {
        return (c[0] * w[0] + c[1] * w[count]) + (c[2] * w[2 * count] + c[3] * w[3 * count]) +
               (c[4] * w[4 * count] + c[5] * w[5 * count]);
      };
      const Channels* terms = local.terms + 12 * local.zone[i];
      const Channels change = -(cycle(terms) + slant[view] * cycle(terms + 6));
      store(local.temperature, local.adjustment, i, change, change);
    }
  }
}

}  // namespace mwcdr::adjust
