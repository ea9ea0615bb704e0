// Checks a track's level against the climatology, and against the orbits before and after it.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/median.hpp>

#include "science/checks.hpp"

namespace mwcdr::screen {
namespace {

bool is_live(const Track& track, size_t scan) {
  return track.dropped[scan] == 0 && !std::isnan(track.departure[scan]);
}

size_t middle_of(Scans scans) { return (scans.first + scans.end - 1) / 2; }

// Whether an error of `offset` ends between a scan and the next one outward.
bool is_edge(const Track& track, size_t inner, size_t outer, double offset) {
  const double jump = inner > outer ? track.jump[inner] : -track.jump[outer];
  if (jump / offset > 0.5) return true;
  const double step = track.departure[inner] - track.departure[outer];
  const double seconds = std::abs(track.time[inner] - track.time[outer]);
  return step / offset > 0.5 && std::abs(step) > 2 * track.limits.step * (1 + seconds / 30);
}

struct Reach {
  size_t last;     // the outermost scan that may be wrong
  bool is_smooth;  // it runs into a sound crossing with no edge between
};

// Follows an error outward from a scan that has it: to its edge, a sound crossing or the end.
Reach reach_of(const Track& track, size_t start, bool forward, double offset,
               const std::vector<Crossing>& sound) {
  const auto next = [&](size_t scan) { return forward ? scan + 1 : scan - 1; };
  size_t inner = start;
  for (size_t outer = next(start); outer < track.scans(); outer = next(outer)) {
    if (is_live(track, outer)) {
      if (is_edge(track, inner, outer, offset)) return {inner, false};
      inner = outer;
    }
    for (const Crossing& crossing : sound) {
      if (outer != middle_of(crossing.scans)) continue;
      return {
          forward ? std::max(crossing.scans.first - 1, start) : std::min(crossing.scans.end, start),
          true};
    }
  }
  return {forward ? track.scans() - 1 : 0, false};
}

// Takes each run of crossings with a like error, and all around it that may share the error.
// `errors` is 0 for a sound crossing.
void condemn(Track& track, const std::vector<Crossing>& crossings,
             const std::vector<double>& errors, Action action, const char* check,
             const char* against) {
  std::vector<Crossing> sound;
  for (size_t i = 0; i < crossings.size(); ++i) {
    if (errors[i] == 0) sound.push_back(crossings[i]);
  }
  for (size_t first = 0, end = 1; first < crossings.size(); first = end++) {
    if (errors[first] == 0) continue;
    while (end < crossings.size() && errors[end] * errors[first] > 0) ++end;
    const double offset = median_of(std::vector(&errors[first], &errors[end - 1] + 1));
    const Scans scans{
        reach_of(track, middle_of(crossings[first].scans), false, offset, sound).last,
        reach_of(track, middle_of(crossings[end - 1].scans), true, offset, sound).last + 1};
    const std::string note =
        fmt::format("in the tropics it is {} {}", above_or_below(offset), against);
    track.mark(scans, action, check, note);
  }
}

// A crossing that is nearer to its wrong neighbour than to the truth is wrong too.
void add_like_neighbours(const std::vector<double>& offsets, std::vector<double>& errors) {
  const auto join = [&](size_t from, size_t to) {
    if (errors[from] != 0 && offsets[to] / errors[from] > 0.5) errors[to] = offsets[to];
  };
  for (size_t i = 1; i < errors.size(); ++i) join(i - 1, i);
  for (size_t i = errors.size(); i-- > 1;) join(i, i - 1);
}

bool is_beyond_climatology(const Track& track, double departure, float latitude) {
  const QualityLimits& limits = track.limits;
  return std::abs(departure) >
         limit_at(departure > 0 ? limits.climatology_above : limits.climatology_below, latitude);
}

// Scans outside the crossings. What rises smoothly out of sound data may be a real extreme.
void check_other_scans(Track& track, Action action) {
  const double least = std::min(std::ranges::min(track.limits.climatology_below),
                                std::ranges::min(track.limits.climatology_above));
  const auto is_beyond = [&](size_t scan) {
    // The few footprints of a sparse scan may all lie on a mountain or in a storm.
    return std::abs(track.departure[scan]) > least && is_live(track, scan) &&
           track.is_sparse[scan] == 0 &&
           is_beyond_climatology(track, track.departure[scan], track.latitude[scan]);
  };
  const std::vector<Scans> runs = runs_of({0, track.scans()}, is_beyond);
  const std::vector<Crossing> sound =
      runs.empty() ? std::vector<Crossing>() : find_crossings(track);
  for (const Scans run : runs) {
    const double offset = track.departure[middle_of(run)];
    const Reach back = reach_of(track, run.first, false, offset, sound);
    const Reach forth = reach_of(track, run.end - 1, true, offset, sound);
    const std::string note = fmt::format("at latitude {:.0f} it is {} the climatology",
                                         track.latitude[middle_of(run)], above_or_below(offset));
    if (back.is_smooth || forth.is_smooth) {
      track.doubt(run, "climatology", note);
    } else {
      track.mark({back.last, forth.last + 1}, action, "climatology", note);
    }
  }
}

}  // namespace

std::vector<Crossing> find_crossings(const Track& track) {
  constexpr double kLongestGap = 900;  // s; a crossing takes 680, and the next is 2400 later
  constexpr float kLeastSpan = 15;     // degrees
  std::vector<Crossing> crossings;
  Scans scans{};
  std::vector<double> levels;
  levels.reserve(track.scans());
  const auto close = [&] {
    if (levels.size() >= 3 &&
        std::abs(track.latitude[scans.first] - track.latitude[scans.end - 1]) >= kLeastSpan) {
      crossings.push_back({scans, track.time[middle_of(scans)], upper_median_or(levels, 0)});
    }
    levels.clear();
  };
  for (size_t scan = 0; scan < track.scans(); ++scan) {
    if (!(std::abs(track.latitude[scan]) <= kTropics) || !is_live(track, scan)) continue;
    if (!levels.empty() && track.time[scan] > track.time[scans.end - 1] + kLongestGap) close();
    scans = {levels.empty() ? scan : scans.first, scan + 1};
    levels.push_back(track.departure[scan]);
  }
  close();
  return crossings;
}

double limit_at(const std::array<double, 3>& limits, float latitude) {
  const double place = std::abs(latitude) / 20 - 1;
  if (!(place < 2)) return limits[2];
  if (place >= 1) return limits[1] + (place - 1) * (limits[2] - limits[1]);
  return limits[0] + std::max(place, 0.0) * (limits[1] - limits[0]);
}

void check_climatology(Track& track, Action action) {
  if (!track.has_climatology) return;
  const std::vector<Crossing> crossings = find_crossings(track);
  std::vector<double> levels;
  std::vector<double> errors;
  for (const Crossing& crossing : crossings) {
    levels.push_back(crossing.level);
    errors.push_back(is_beyond_climatology(track, crossing.level, 0) ? crossing.level : 0);
  }
  add_like_neighbours(levels, errors);
  condemn(track, crossings, errors, action, "climatology", "the climatology");
  check_other_scans(track, action);
}

double check_orbit(Track& track, const std::vector<Crossing>& around) {
  constexpr size_t kFewestToDrop = 5;
  constexpr double kAlone = 1.5;  // times the limit, for a crossing that no neighbour bears out
  if (around.size() < 2 || std::isnan(track.limits.orbit)) return kMissing;
  std::vector<double> levels;
  std::vector<double> times;
  for (const Crossing& crossing : around) {
    levels.push_back(crossing.level);
    times.push_back(crossing.time);
  }
  const double usual = median_of(levels);
  std::ranges::sort(times);
  const double seconds = std::abs(track.time[track.scans() / 2] - median_of_sorted(times)) +
                         (times.back() - times.front()) / 4;
  const double limit = track.limits.orbit + track.limits.orbit_drift * seconds / kSecondsPerDay;
  const auto agreeing =
      std::ranges::count_if(levels, [&](double level) { return std::abs(level - usual) <= limit; });
  if (5 * agreeing <= 3 * std::ssize(levels)) {
    const auto [lowest, highest] = std::ranges::minmax(levels);
    track.doubt({0, track.scans()}, "orbit",
                fmt::format("in the tropics the orbits around it differ by {:.1f} K, and too few "
                            "agree to say which are wrong",
                            highest - lowest));
    return kMissing;
  }

  const std::vector<Crossing> crossings = find_crossings(track);
  std::vector<double> offsets;
  offsets.reserve(crossings.size());
  for (const Crossing& crossing : crossings) offsets.push_back(crossing.level - usual);
  std::vector<double> errors(crossings.size());
  for (size_t i = 0; i < offsets.size(); ++i) {
    // Crossings that follow each other lie on opposite sides of the Earth, and share no weather.
    const auto bears_out = [&](size_t other) {
      return other < offsets.size() && offsets[other] * offsets[i] > 0 &&
             std::abs(offsets[other] + offsets[i]) > 2 * limit &&
             std::abs(offsets[other]) > limit / 2;
    };
    if (offsets[i] < -kAlone * limit || offsets[i] > kAlone * limit + track.limits.orbit_land ||
        (std::abs(offsets[i]) > limit && (bears_out(i - 1) || bears_out(i + 1)))) {
      errors[i] = offsets[i];
    }
  }
  add_like_neighbours(offsets, errors);
  const bool is_sure = around.size() >= kFewestToDrop;
  condemn(track, crossings, errors, is_sure ? Action::kDrop : Action::kDoubt, "orbit",
          "the orbits around it");
  return is_sure ? usual : kMissing;
}

}  // namespace mwcdr::screen
