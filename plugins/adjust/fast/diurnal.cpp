// The diurnal kernel. It works out the harmonics of each local time once, for all the channels.
#include "fast/diurnal.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/parallel.hpp>

namespace mwcdr::adjust::fast {
namespace {

constexpr size_t kWaves = size_t{2} * kHarmonics;

// For eight footprints, the cosine and sine of each harmonic of the local time, less those of the
// reference time.
struct alignas(32) Waves {
  std::array<std::array<float, kLanes>, kWaves> rows;
};

// Mean solar time, in days.
void find_local_times(const Swath& swath, const ScanRun& run, float* times) {
  const size_t views = swath.views;
  for (size_t row = 0; row < run.scans; ++row) {
    const double days = swath.time[run.first_scan + row] / kSecondsPerDay;
    const auto utc = static_cast<float>(days - std::floor(days));
    const float* longitude = &swath.longitude[(run.first_scan + row) * views];
    float* local = &times[row * views];
#pragma omp simd
    for (size_t view = 0; view < views; ++view) local[view] = utc + longitude[view] * (1.0F / 360);
  }
}

// Times are in days. Each harmonic comes from the two before it, by Chebyshev's recurrence.
MWCDR_VECTORISED void find_waves(const float* local_time, float reference_time,
                                 std::span<Waves> waves) {
  std::array<Turn, kHarmonics> reference;
  for (size_t k = 0; k < kHarmonics; ++k)
    reference[k] = cosine_and_sine(static_cast<float>(k + 1) * reference_time);
  for (size_t block = 0; block < waves.size(); ++block) {
    const float* time = &local_time[block * kLanes];
    Waves& wave = waves[block];
#pragma omp simd
    for (size_t i = 0; i < kLanes; ++i) {
      const Turn first = cosine_and_sine(time[i]);
      const float twice = 2 * first.cosine;
      float cosine = first.cosine, sine = first.sine;
      float cosine_before = 1, sine_before = 0;
#pragma GCC unroll 8
      for (size_t k = 0; k < kHarmonics; ++k) {
        wave.rows[2 * k][i] = cosine - reference[k].cosine;
        wave.rows[2 * k + 1][i] = sine - reference[k].sine;
        const float next_cosine = twice * cosine - cosine_before;
        const float next_sine = twice * sine - sine_before;
        cosine_before = cosine;
        sine_before = sine;
        cosine = next_cosine;
        sine = next_sine;
      }
    }
  }
}

[[gnu::always_inline]] inline void sum_waves(const FloatLanes* terms, const FloatLanes* waves,
                                             FloatLanes& sum) {
  sum = terms[0] * waves[0] + terms[1] * waves[1];
#pragma GCC unroll 8
  for (size_t j = 2; j < kWaves; j += 2) sum += terms[j] * waves[j] + terms[j + 1] * waves[j + 1];
}

// `slant` is sin^2(incidence).
MWCDR_VECTORISED void refer_to_hour(const ScanRun& run, const Waves* waves, const float* slant) {
  const size_t count = run.footprints;
  const int32_t* zone_start = run.zone_start;
  for (size_t channel = 0; channel < run.temperature.size(); ++channel) {
    const float* terms = run.terms + channel * kDiurnalTable.terms;
    float* temperature = run.temperature[channel];
    float* adjustment = run.adjustment[channel];
    for (size_t i = 0; i < count; i += kLanes) {
      FloatLanes wave[kWaves], slants, at_nadir, per_slant;
#pragma GCC unroll 16
      for (size_t row = 0; row < kWaves; ++row)
        load_lanes(waves[i / kLanes].rows[row].data(), kLanes, wave[row]);
      load_lanes(slant + i, kLanes, slants);
      const TermLanes<2 * kWaves> cycle(terms, zone_start + i);
      sum_waves(cycle.rows, wave, at_nadir);
      sum_waves(cycle.rows + kWaves, wave, per_slant);
      const FloatLanes change = -(at_nadir + slants * per_slant);
      apply(change, change, count - i, temperature + i, adjustment + i);
    }
  }
}

}  // namespace

void adjust_local_times(const Swath& swath, const DiurnalModel& model, std::span<float> added,
                        TableWalk& walk) {
  std::vector<double> by_view = model.instrument.nominal_incidence;
  for (double& angle : by_view) angle = std::pow(std::sin(angle * kRadiansPerDegree), 2);
  const std::vector<float> slant = repeat_for_run(by_view);
  std::vector<float> times(slant.size());
  std::vector<Waves> waves;
  walk.walk(swath, model.table, model.channels, added, [&](const ScanRun& run) {
    find_local_times(swath, run, times.data());
    waves.resize(whole_lanes(run.footprints) / kLanes);
    find_waves(times.data(), static_cast<float>(model.reference_hour / 24), waves);
    refer_to_hour(run, waves.data(), slant.data());
  });
}

}  // namespace mwcdr::adjust::fast
