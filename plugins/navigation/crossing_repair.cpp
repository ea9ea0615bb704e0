// Numbers equator crossings, replaces those that their neighbours contradict, and fills gaps.
#include "crossing_repair.hpp"

#include <cmath>
#include <map>
#include <mwcdr/calendar.hpp>
#include <mwcdr/median.hpp>
#include <span>

namespace mwcdr::navigation {
namespace {

constexpr double kCrossingTolerance = 0.0003 * kSecondsPerDay;  // s
constexpr double kTypicalPeriod = 6090;                         // s, where the data cannot say

bool is_earlier(const Crossing& first, const Crossing& second) { return first.time < second.time; }

// From neighbours that are one orbit apart by their times.
double period_by_time(std::span<const Crossing> crossings) {
  std::vector<double> steps;
  for (size_t i = 1; i < crossings.size(); ++i) {
    const double step = crossings[i].time - crossings[i - 1].time;
    if (step > 80 * 60 && step < 130 * 60) steps.push_back(step);
  }
  return upper_median_or(steps, kTypicalPeriod);
}

// The time that the entries around one imply for it. RSS takes the mean of two neighbours;
// medians over more also cope with the table's ends, and with several wrong entries in a row.
double implied_time(std::span<const Crossing> crossings, size_t at) {
  constexpr size_t kReach = 6;
  constexpr int kFurthestOrbits = 100;
  const size_t first = std::min(at - std::min(at, kReach),
                                crossings.size() - std::min(crossings.size(), 2 * kReach + 1));
  std::vector<const Crossing*> near;
  for (size_t i = first; i < std::min(first + 2 * kReach + 1, crossings.size()); ++i) {
    if (std::abs(crossings[i].orbit - crossings[at].orbit) <= kFurthestOrbits)
      near.push_back(&crossings[i]);
  }
  if (near.size() < 4) return crossings[at].time;  // too few to outvote one
  std::vector<double> periods;
  for (size_t i = 0; i < near.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      periods.push_back((near[i]->time - near[j]->time) / (near[i]->orbit - near[j]->orbit));
    }
  }
  const double period = upper_median_or(periods, kTypicalPeriod);
  std::vector<double> times;
  times.reserve(near.size());
  for (const Crossing* other : near)
    times.push_back(other->time + (crossings[at].orbit - other->orbit) * period);
  return upper_median_or(times, crossings[at].time);
}

double time_between(const Crossing& before, const Crossing& after, int orbit) {
  return before.time +
         (after.time - before.time) * (orbit - before.orbit) / (after.orbit - before.orbit);
}

std::vector<Crossing> fill_gaps(const std::vector<Crossing>& crossings, int longest_gap) {
  std::vector<Crossing> filled;
  for (size_t i = 0; i < crossings.size(); ++i) {
    if (i > 0 && crossings[i].orbit - crossings[i - 1].orbit - 1 <= longest_gap) {
      for (int orbit = crossings[i - 1].orbit + 1; orbit < crossings[i].orbit; ++orbit) {
        filled.push_back(
            {orbit, time_between(crossings[i - 1], crossings[i], orbit), std::nan(""), "filled"});
      }
    }
    filled.push_back(crossings[i]);
  }
  return filled;
}

// Numbers a stretch without long gaps. `guess` is for its first crossing, if none has a number.
void number_stretch(std::span<Crossing> stretch, double period, int guess) {
  constexpr int kWrap = 100000;  // Files and elements hold only five digits.
  std::vector<int> counted(stretch.size());
  std::vector<double> firsts;
  for (size_t i = 0; i < stretch.size(); ++i) {
    if (i > 0)
      counted[i] = counted[i - 1] +
                   static_cast<int>(std::lround((stretch[i].time - stretch[i - 1].time) / period));
    if (stretch[i].orbit > 0)
      firsts.push_back(((stretch[i].orbit - counted[i]) % kWrap + kWrap) % kWrap);
  }
  auto first = static_cast<int>(upper_median_or(firsts, guess));
  first += kWrap *
           std::max(0, static_cast<int>(std::lround(static_cast<double>(guess - first) / kWrap)));
  for (size_t i = 0; i < stretch.size(); ++i) stretch[i].orbit = first + counted[i];
}

std::vector<Crossing> first_of_each_orbit(std::vector<Crossing> crossings) {
  std::stable_sort(crossings.begin(), crossings.end(),
                   [](const Crossing& a, const Crossing& b) { return a.orbit < b.orbit; });
  const auto same_orbit = [](const Crossing& a, const Crossing& b) { return a.orbit == b.orbit; };
  crossings.erase(std::unique(crossings.begin(), crossings.end(), same_orbit), crossings.end());
  return crossings;
}

}  // namespace

std::vector<Crossing> repair_crossings(std::vector<Crossing> crossings, int longest_gap) {
  crossings = first_of_each_orbit(std::move(crossings));
  std::vector<double> implied(crossings.size());
  std::vector<size_t> good;
  for (size_t i = 0; i < crossings.size(); ++i) {
    implied[i] = implied_time(crossings, i);
    if (std::abs(crossings[i].time - implied[i]) <= kCrossingTolerance) good.push_back(i);
  }
  for (size_t i = 0; i < crossings.size(); ++i) {
    const auto next = std::lower_bound(good.begin(), good.end(), i);
    if (next != good.end() && *next == i) continue;
    const bool enclosed = next != good.begin() && next != good.end() &&
                          crossings[*next].orbit - crossings[next[-1]].orbit <= 100;
    const int orbit = crossings[i].orbit;
    const double time =
        enclosed ? time_between(crossings[next[-1]], crossings[*next], orbit) : implied[i];
    crossings[i] = {orbit, time, std::nan(""), "repaired"};
  }
  return fill_gaps(crossings, longest_gap);
}

std::vector<Crossing> number_crossings(std::vector<Crossing> crossings) {
  constexpr double kLongestCount =
      3 * kSecondsPerDay;  // s; the typical period is good for this long
  std::stable_sort(crossings.begin(), crossings.end(), is_earlier);
  const double period = period_by_time(crossings);
  for (size_t first = 0, end = 0; first < crossings.size(); first = end) {
    do {
      ++end;
    } while (end < crossings.size() &&
             crossings[end].time - crossings[end - 1].time < kLongestCount);
    int guess = 1;
    if (first > 0) {
      const Crossing& last = crossings[first - 1];
      guess =
          last.orbit + static_cast<int>(std::lround((crossings[first].time - last.time) / period));
    }
    number_stretch(std::span(crossings).subspan(first, end - first), period, guess);
  }
  return first_of_each_orbit(std::move(crossings));
}

std::vector<Crossing> overlay_crossings(std::vector<Crossing> table,
                                        std::vector<Crossing> preferred) {
  if (table.empty()) return number_crossings(std::move(preferred));
  std::stable_sort(table.begin(), table.end(), is_earlier);
  const double period = period_by_time(table);
  for (Crossing& crossing : preferred) {
    auto near = std::lower_bound(table.begin(), table.end(), crossing, is_earlier);
    if (near == table.end() ||
        (near != table.begin() && crossing.time - near[-1].time < near->time - crossing.time))
      --near;
    crossing.orbit =
        near->orbit + static_cast<int>(std::lround((crossing.time - near->time) / period));
  }
  preferred.insert(preferred.end(), table.begin(), table.end());
  return first_of_each_orbit(std::move(preferred));
}

}  // namespace mwcdr::navigation
