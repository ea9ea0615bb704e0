// Lays out the shapes of bad months, steps and drifts.
#include "quality/suspects.hpp"

#include <mwcdr/calendar.hpp>

namespace mwcdr::merge {
namespace {

constexpr size_t kFewestDriftMonths = 24;
constexpr int kLongestRun = 12;  // months

std::vector<std::vector<int>> paired_by_satellite(const Constellation& constellation) {
  std::vector<std::vector<int>> samples(constellation.satellites.size());
  for (const int i : paired_samples(constellation))
    samples[constellation.samples[i].satellite].push_back(i);
  return samples;
}

}  // namespace

std::set<int> paired_samples(const Constellation& constellation) {
  std::set<int> paired;
  for (const Pair& pair : constellation.pairs) {
    if (!constellation.fills_gap(pair)) paired.insert({pair.first, pair.second});
  }
  return paired;
}

Suspect drift_of(const Constellation& constellation, int satellite, Months months) {
  Suspect drift{satellite, months, {}};
  for (int i = 0; i < std::ssize(constellation.samples); ++i) {
    const Sample& sample = constellation.samples[i];
    if (sample.satellite != satellite || sample.month <= months.first) continue;
    drift.shape.emplace_back(
        i, (std::min(sample.month, months.last) - months.first) / kMonthsPerDecade);
  }
  return drift;
}

Months life_of(const Satellite& satellite) {
  return {satellite.months.front(), satellite.months.back()};
}

std::map<std::pair<int, int>, std::set<int>> long_overlaps(const Constellation& constellation) {
  std::map<std::pair<int, int>, std::set<int>> months;
  for (const Pair& pair : constellation.pairs) {
    if (constellation.fills_gap(pair)) continue;
    const int first = constellation.first_satellite(pair);
    const int second = constellation.second_satellite(pair);
    for (const auto& key : {std::pair(first, second), {second, first}, {first, -1}, {second, -1}}) {
      months[key].insert(constellation.month(pair));
    }
  }
  std::erase_if(months, [](const auto& entry) { return entry.second.size() < kFewestDriftMonths; });
  return months;
}

Suspects possible_drifts(const Constellation& constellation) {
  std::set<std::array<int, 3>> known;
  Suspects drifts;
  for (const auto& [satellites, months] : long_overlaps(constellation)) {
    const auto [own, other] = satellites;
    const Months span = other < 0 ? life_of(constellation.satellites[own])
                                  : Months{*months.begin(), *months.rbegin()};
    if (known.insert({own, span.first, span.last}).second) {
      drifts.push_back(drift_of(constellation, own, span));
    }
  }
  return drifts;
}

Suspects possible_bad_months(const Constellation& constellation) {
  Suspects months;
  for (int i = 0; i < std::ssize(constellation.samples); ++i) {
    const Sample& sample = constellation.samples[i];
    months.push_back({sample.satellite, {sample.month, sample.month}, {{i, 1}}});
  }
  return months;
}

Suspects possible_bad_runs(const Constellation& constellation, int month) {
  Suspects runs;
  for (const std::vector<int>& own : paired_by_satellite(constellation)) {
    for (size_t first = 0; first < own.size(); ++first) {
      const Sample& start = constellation.samples[own[first]];
      if (start.month < month - 2 * kLongestRun || start.month > month + kLongestRun) continue;
      Suspect run{start.satellite, {start.month, start.month}, {{own[first], 1}}};
      for (size_t next = first + 1; next < std::min(own.size(), first + kLongestRun); ++next) {
        if (constellation.samples[own[next]].month != ++run.months.last) break;
        run.shape.emplace_back(own[next], 1);
        runs.push_back(run);
      }
    }
  }
  return runs;
}

Suspects possible_steps(const Constellation& constellation) {
  Suspects steps;
  for (const std::vector<int>& own : paired_by_satellite(constellation)) {
    for (int first = kLongestRun + 1; first < std::ssize(own) - kLongestRun; ++first) {
      const Sample& start = constellation.samples[own[first]];
      const Months rest{start.month, constellation.satellites[start.satellite].months.back()};
      Suspect& step = steps.emplace_back(Suspect{start.satellite, rest, {}});
      for (int i = own[first]; i < std::ssize(constellation.samples); ++i) {
        if (constellation.samples[i].satellite == start.satellite) step.shape.emplace_back(i, 1);
      }
    }
  }
  return steps;
}

}  // namespace mwcdr::merge
