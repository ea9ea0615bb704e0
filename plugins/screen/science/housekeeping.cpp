// Checks scans by what the instrument says of itself: flags, calibration views and thermometers.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/median.hpp>
#include <mwcdr/quality_flags.hpp>

#include "science/checks.hpp"

namespace mwcdr::screen {
namespace {

constexpr const char* kCalibration = "calibration";

template <class IsBad>
void drop_where(Track& track, const char* check, const IsBad& is_bad, const std::string& note) {
  for (const Scans run : runs_of({0, track.scans()}, is_bad)) track.drop(run, check, note);
}

// A reading that jumps and comes back is wrong meanwhile. One that stays may be a true change of
// gain, which spoils only the scans whose calibration is averaged across it.
void drop_at_jumps(Track& track, const std::vector<float>& reading, double kelvin_per_unit,
                   double limit, const char* what) {
  constexpr size_t kAveraged = 3;        // scans on each side, in NOAA's calibration
  constexpr double kDoublingTime = 120;  // s of gap, over which the limit doubles
  constexpr double kLongestAway = 3600;  // s
  const auto change = [&](size_t from, size_t to) {
    return (reading[to] - reading[from]) * kelvin_per_unit;
  };
  const auto is_read = [&](size_t scan) {
    return track.dropped[scan] == 0 && !std::isnan(reading[scan]);
  };
  for (size_t scan = 1, last = 0; scan < track.scans(); ++scan) {
    if (!is_read(scan)) continue;
    const size_t before = std::exchange(last, scan);
    const double jump = change(before, scan);
    if (!(std::abs(jump) > limit) || !is_read(before)) continue;
    const double gap = track.time[scan] - track.time[before] - track.scan_period;
    if (std::abs(jump) <= limit * (1 + gap / kDoublingTime)) continue;
    const auto is_soon = [&](size_t other) {
      return other < track.scans() && track.time[other] < track.time[scan] + kLongestAway;
    };
    size_t back = scan + 1;
    while (is_soon(back) && !(is_read(back) && std::abs(change(before, back)) < std::abs(jump) / 2))
      ++back;
    const std::string note = fmt::format("{} jumps by {:+.1f} K", what, jump);
    if (is_soon(back)) {
      track.drop({scan, back}, kCalibration, note);
      last = scan = back;
    } else {
      track.drop({scan - std::min(scan, kAveraged), std::min(scan + kAveraged, track.scans())},
                 kCalibration, note);
    }
  }
}

void check_views(Track& track) {
  constexpr double kWarmLessSpace = 280;  // K, roughly
  constexpr size_t kSampled = 64;
  const auto span = [&](size_t scan) { return track.warm_count[scan] - track.space_count[scan]; };
  std::vector<double> spans;
  for (size_t scan = 0; scan < track.scans(); scan += track.scans() / kSampled + 1) {
    if (std::abs(span(scan)) > 0) spans.push_back(span(scan));
  }
  const double usual = upper_median_or(std::move(spans), 1);
  drop_where(
      track, kCalibration, [&](size_t scan) { return std::abs(span(scan) / usual - 1) > 0.5; },
      "the gain between the space and warm views has collapsed or leapt");
  // Both views of a noisy channel scatter as its footprints do.
  const double limit = std::max(track.limits.view_jump, 8 * track.noise);
  drop_at_jumps(track, track.space_count, kWarmLessSpace / usual, limit, "the space view");
  drop_at_jumps(track, track.warm_count, kWarmLessSpace / usual, limit, "the warm view");
}

}  // namespace

void check_flags(Track& track) {
  drop_where(
      track, "moon", [&](size_t scan) { return (track.flags[scan] & kMoonInView) != 0; },
      "the file flags the Moon in the space view");
  drop_where(
      track, "location", [&](size_t scan) { return (track.flags[scan] & kDoubtfulLocation) != 0; },
      "the file flags the location as doubtful");
}

void check_calibration(Track& track) {
  const QualityLimits& limits = track.limits;
  drop_where(
      track, kCalibration,
      [&](size_t scan) {
        const float kelvin = track.target_kelvin[scan];
        return kelvin < limits.target_range[0] || kelvin > limits.target_range[1];
      },
      fmt::format("the warm target is outside {} to {} K", limits.target_range[0],
                  limits.target_range[1]));
  drop_where(
      track, kCalibration,
      [&](size_t scan) { return track.space_kelvin[scan] > limits.space_most; },
      fmt::format("the space view reads over {} K", limits.space_most));
  check_views(track);
  drop_at_jumps(track, track.target_kelvin, 1, limits.target_jump, "the warm target");
}

}  // namespace mwcdr::screen
