// Checks footprints against those next to them: a stuck channel, bursts of noise, and spikes.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/parallel.hpp>

#include "science/checks.hpp"

namespace mwcdr::screen {
namespace {

// By scan: how many views could be compared, and how many of them met a test.
struct Tally {
  explicit Tally(size_t scans) : compared(scans), met(scans) {}

  std::vector<int32_t> compared;
  std::vector<int32_t> met;
};

MWCDR_VECTORISED void tally_equal(const float* first, const float* second, size_t from,
                                  Tally& tally) {
  const size_t count = tally.met.size() - from;
  int32_t* compared = tally.compared.data() + from;
  int32_t* met = tally.met.data() + from;
#pragma omp simd
  for (size_t i = 0; i < count; ++i) {
    compared[i] += std::isnan(first[i] - second[i]) ? 0 : 1;
    met[i] += first[i] == second[i] ? 1 : 0;
  }
}

// By the curvature across the scan less that of the scan before, which thinning does not inflate.
MWCDR_VECTORISED void tally_rough(const float* left, const float* middle, const float* right,
                                  float limit, Tally& tally) {
  const size_t scans = tally.met.size();
  int32_t* compared = tally.compared.data();
  int32_t* met = tally.met.data();
#pragma omp simd
  for (size_t i = 1; i < scans; ++i) {
    const float change =
        (left[i] - left[i - 1]) - 2 * (middle[i] - middle[i - 1]) + (right[i] - right[i - 1]);
    compared[i] += std::isnan(change) ? 0 : 1;
    met[i] += std::abs(change) > limit ? 1 : 0;
  }
}

// Marks the scans in which a view stands out from both the scan before and the one after.
MWCDR_VECTORISED void mark_peaks(const float* kelvin, float warm, float cold,
                                 std::span<int32_t> marks) {
  const size_t last = marks.size() - 1;
#pragma omp simd
  for (size_t i = 1; i < last; ++i) {
    const float rise = kelvin[i] - kelvin[i - 1];
    const float fall = kelvin[i] - kelvin[i + 1];
    marks[i] |=
        static_cast<int32_t>(((rise > warm) & (fall > warm)) | ((rise < -cold) & (fall < -cold)));
  }
}

// K by which a footprint lies beyond all its neighbours, if that is past a limit; else 0. Where the
// next scans are far off, the views beside it must agree, and the limits are doubled.
float spike_at(const Track& track, size_t scan, size_t view, float warm, float cold) {
  const float kelvin = track.view(view)[scan];
  float lowest = HUGE_VALF;
  float highest = -HUGE_VALF;
  const auto include = [&](size_t other_scan, size_t other_view) {
    if (other_scan >= track.scans() || other_view >= track.views) return false;
    const float other = track.view(other_view)[other_scan];
    lowest = std::fmin(lowest, other);
    highest = std::fmax(highest, other);
    return !std::isnan(other);
  };
  const bool before = include(scan - 1, view) && track.follows(scan, 1.5);
  const bool after = include(scan + 1, view) && track.follows(scan + 1, 1.5);
  float scale = 1;
  if (before && after) {  // Clear air between two storms is no spike.
    include(scan - 2, view);
    include(scan + 2, view);
  } else if (include(scan, view - 1) && include(scan, view + 1)) {
    scale = 2;
  } else {
    return 0;
  }
  if (kelvin - highest > scale * warm) return kelvin - highest;
  return lowest - kelvin > scale * cold ? kelvin - lowest : 0;
}

std::vector<Scans> stuck_scans(const Track& track) {
  constexpr size_t kFewestScans = 10;
  Tally along(track.scans());
  Tally across(track.scans());
  for (size_t view = 0; view < track.views; ++view) {
    tally_equal(track.view(view) + 1, track.view(view), 1, along);
    if (view > 0) tally_equal(track.view(view), track.view(view - 1), 0, across);
  }
  const auto all_equal = [](const Tally& tally, size_t scan) {
    return scan < tally.met.size() && tally.met[scan] >= 3 &&
           tally.met[scan] == tally.compared[scan];
  };
  const auto is_stuck = [&](size_t scan) {
    return all_equal(along, scan) || all_equal(along, scan + 1) || all_equal(across, scan);
  };
  std::vector<Scans> runs = runs_of({0, track.scans()}, is_stuck);
  std::erase_if(runs, [](Scans run) { return run.size() < kFewestScans; });
  return runs;
}

}  // namespace

bool is_noise_free(const Track& track) {
  constexpr float kLeastNoise = 0.02F;  // K; no sounder is within five times this
  const auto differ = [](float first, float second) { return std::abs(first - second) > 0; };
  if (std::ranges::adjacent_find(track.space_count, differ) != track.space_count.end())
    return false;
  const std::vector<Scans> stuck = stuck_scans(track);
  if (!stuck.empty()) return stuck.front().size() == track.scans();
  return noise_along(track).kelvin < kLeastNoise;
}

void check_stuck(Track& track, Action action) {
  for (const Scans run : stuck_scans(track))
    track.mark(run, action, "stuck", "it is stuck: its values do not vary");
}

Noise noise_along(const Track& track) {
  return measure_noise({track.kelvin, track.time, track.views, 1, track.scans()},
                       track.scan_period);
}

void check_noise(Track& track) {
  constexpr size_t kFewestScans = 8;
  constexpr double kMedianChange = 2.34;  // of tally_rough, for a noise of 1 K: 0.674 sqrt(12)
  if (track.noise > track.limits.noise_drop) {
    return track.drop({0, track.scans()}, "noise",
                      fmt::format("it is noisy: {:.1f} K, over the limit of {} K", track.noise,
                                  track.limits.noise_drop));
  }
  const double most = std::max(track.limits.noise_drop, 3 * track.noise);
  Tally rough(track.scans());
  for (size_t view = 1; view + 1 < track.views; ++view) {
    tally_rough(track.view(view - 1), track.view(view), track.view(view + 1),
                static_cast<float>(kMedianChange * most), rough);
  }
  const auto is_rough = [&](size_t scan) {
    return scan < track.scans() && 10 * rough.met[scan] > 3 * rough.compared[scan];
  };
  const auto is_in_burst = [&](size_t scan) {
    return is_rough(scan) || (is_rough(scan - 1) && is_rough(scan + 1));
  };
  for (const Scans run : runs_of({0, track.scans()}, is_in_burst)) {
    int32_t balance = 0;
    for (size_t scan = run.first; scan < run.end; ++scan)
      balance += 2 * rough.met[scan] - rough.compared[scan];
    if (run.size() < kFewestScans || balance < 0) continue;
    // The first scan of all has none before it to be compared with.
    track.drop({run.first == 1 ? 0 : run.first, run.end}, "noise",
               fmt::format("it is noisy: over {:.1f} K in these scans", most));
  }
}

void check_spikes(Track& track) {
  const auto warm = static_cast<float>(std::max(track.limits.spike_warm, 8 * track.noise));
  const auto cold = static_cast<float>(std::max(track.limits.spike_cold, 8 * track.noise));
  std::vector<int32_t> marks(track.scans());
  marks.front() = marks.back() = 1;
  for (size_t view = 0; view < track.views; ++view) mark_peaks(track.view(view), warm, cold, marks);
  for (size_t scan = 0; scan < track.scans(); ++scan) {
    if (marks[scan] == 0) continue;
    std::vector<Spike> spikes;
    for (size_t view = 0; view < track.views; ++view) {
      const float kelvin = spike_at(track, scan, view, warm, cold);
      if (kelvin != 0) spikes.push_back({scan, view, kelvin});
    }
    if (3 * spikes.size() > track.views) {
      track.drop({scan, scan + 1}, "spike",
                 fmt::format("{} views stand out from the scans on either side", spikes.size()));
      continue;
    }
    for (const Spike& spike : spikes) {
      track.view(spike.view)[scan] = kMissing;
      track.spikes.push_back(spike);
    }
  }
}

}  // namespace mwcdr::screen
