// Tries each suspect beside the terms, and takes the one that explains most, until none stands out.
#include "quality/faults.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <set>

namespace mwcdr::merge {
namespace {

constexpr size_t kFewestDriftMonths = 24;
constexpr double kSmallestDrift = 0.03;   // K/decade
constexpr double kSmallestChange = 0.03;  // K, over the drift's whole span
constexpr double kSmallestOutlier = 0.1;  // K
constexpr double kDriftErrors = 4.5;      // standard errors by which a drift must stand out
constexpr double kOutlierErrors = 6;      // more, as there are thousands of months
constexpr double kIndistinct = 4;         // in squared standard errors, between two suspects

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

// The months that each satellite shares with each other one, and under -1 with any.
std::map<std::pair<int, int>, std::set<int>> shared_months(const Constellation& constellation) {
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

// Through a whole life, or through one overlap.
std::vector<Suspect> possible_drifts(const Constellation& constellation) {
  std::set<std::array<int, 3>> known;
  std::vector<Suspect> drifts;
  for (const auto& [satellites, months] : shared_months(constellation)) {
    const auto [own, other] = satellites;
    const Months span = other < 0 ? life_of(constellation.satellites[own])
                                  : Months{*months.begin(), *months.rbegin()};
    if (known.insert({own, span.first, span.last}).second) {
      drifts.push_back(drift_of(constellation, own, span));
    }
  }
  return drifts;
}

std::vector<Suspect> possible_bad_months(const Constellation& constellation) {
  std::vector<Suspect> months;
  for (int i = 0; i < std::ssize(constellation.samples); ++i) {
    const Sample& sample = constellation.samples[i];
    months.push_back({sample.satellite, {sample.month, sample.month}, {{i, 1}}});
  }
  return months;
}

// The search for one kind of fault.
class Search {
 public:
  Search(std::vector<Suspect> suspects, bool is_drift)
      : suspects_(std::move(suspects)), estimates_(suspects_.size()), is_drift_(is_drift) {}

  // Returns what the best suspect would explain; 0 if none is large enough to matter.
  double rank(const MeanDifferences& differences) {
    double most = 0;
    for (size_t i = 0; i < suspects_.size(); ++i) {
      estimates_[i] = differences.estimate(suspects_[i].shape);
      // Equal suspects differ by rounding, and the first is then taken.
      if (!matters(i) || estimates_[i].explained() <= most * (1 + 1e-9)) continue;
      most = estimates_[i].explained();
      best_ = i;
    }
    return most;
  }

  // The noise is measured with the best suspect allowed for, since a fault inflates it.
  bool convict(MeanDifferences& differences, std::vector<Fault>& found) const {
    differences.allow_for(suspects_[best_].shape);
    const double variance = variance_for(suspects_[best_], differences);
    const double top = estimates_[best_].explained() / variance;
    if (top < std::pow(is_drift_ ? kDriftErrors : kOutlierErrors, 2)) {
      differences.take_back();
      return false;
    }
    Fault& fault = found.emplace_back(1, sized(best_, variance));
    for (size_t i = 0; i < suspects_.size(); ++i) {
      // A rival explains nearly as much, and nothing once the best is allowed for.
      if (i == best_ || top - estimates_[i].explained() / variance > kIndistinct ||
          differences.estimate(suspects_[i].shape).explained() / variance > top / 4) {
        continue;
      }
      fault.push_back(sized(i, variance));
    }
    return true;
  }

  Suspect sized(size_t index, double variance) const {
    Suspect suspect = suspects_[index];
    suspect.size = estimates_[index].size;
    if (estimates_[index].weight > 0)
      suspect.error = std::sqrt(variance / estimates_[index].weight);
    return suspect;
  }

  double variance_for(const Suspect& suspect, const MeanDifferences& differences) const {
    double noise = 0;
    for (const auto& [sample, share] : suspect.shape)
      noise = std::max(noise, differences.noise(sample));
    return noise * noise * (is_drift_ ? differences.slowness() : 1);
  }

 private:
  bool matters(size_t index) const {
    const double size = std::abs(estimates_[index].size);
    if (!is_drift_) return size >= kSmallestOutlier;
    const auto [first, last] = suspects_[index].months;
    return size >= kSmallestDrift && size * (last - first) / kMonthsPerDecade >= kSmallestChange;
  }

  std::vector<Suspect> suspects_;
  std::vector<MeanDifferences::Estimate> estimates_;
  bool is_drift_;
  size_t best_ = 0;
};

// One that was found keeps its size from then, as the fit now allows for it.
std::vector<Suspect> lifelong_drifts(const Constellation& constellation,
                                     const MeanDifferences& differences,
                                     const std::vector<Fault>& found) {
  const auto overlaps = shared_months(constellation);
  std::vector<Suspect> drifts;
  for (int i = 0; i < std::ssize(constellation.satellites); ++i) {
    Suspect& drift =
        drifts.emplace_back(drift_of(constellation, i, life_of(constellation.satellites[i])));
    if (!overlaps.contains({i, -1})) continue;
    Search alone({drift}, true);
    alone.rank(differences);
    drift = alone.sized(0, alone.variance_for(drift, differences));
    for (const Fault& fault : found) {
      for (const Suspect& suspect : fault) {
        if (suspect.shape == drift.shape) drift = suspect;
      }
    }
  }
  return drifts;
}

}  // namespace

// A fault shows in all of a satellite's partners, and a drift can look like bad months at its ends,
// so each fault that is found joins the model before the next is sought.
Faults find_faults(const Model& model, bool of_months, bool of_drifts) {
  const Constellation& constellation = model.constellation();
  MeanDifferences differences(model);
  Search months(of_months ? possible_bad_months(constellation) : Fault(), false);
  Search drifts(of_drifts ? possible_drifts(constellation) : Fault(), true);
  Faults faults;
  for (bool found = true; found;) {
    const double by_month = months.rank(differences);
    const double by_drift = drifts.rank(differences);
    const auto try_month = [&] {
      return by_month > 0 && months.convict(differences, faults.bad_months);
    };
    const auto try_drift = [&] {
      return by_drift > 0 && drifts.convict(differences, faults.drifts);
    };
    found = by_month >= by_drift ? try_month() || try_drift() : try_drift() || try_month();
  }
  faults.lifelong_drifts = lifelong_drifts(constellation, differences, faults.drifts);
  return faults;
}

}  // namespace mwcdr::merge
