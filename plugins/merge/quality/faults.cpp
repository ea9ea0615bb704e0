// Tries each suspect beside the terms, and takes the one that explains most, until none stands out.
#include "quality/faults.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>

namespace mwcdr::merge {
namespace {

// What a kind of fault must reach.
struct Limits {
  double size;    // K, or K/decade
  double errors;  // standard errors; more where there are thousands of suspects
  bool is_drift = false;
};

constexpr Limits kBadMonth{0.1, 6};
constexpr Limits kPolarBadMonth{0.5, 8};  // the noise there is greater, and most so in winter
constexpr Limits kStep{0.1, 6};
constexpr Limits kDrift{0.03, 4.5, true};
constexpr double kSmallestChange = 0.03;  // K, over a drift's whole span
constexpr double kIndistinct = 4;         // in squared standard errors, between two suspects

const LatitudeBand kNearGlobe = LatitudeBand::within(50);

// The search for one kind of fault.
class Search {
 public:
  Search(Suspects suspects, Limits limits) : suspects_(std::move(suspects)), limits_(limits) {}

  // Returns what the best suspect would explain; 0 if none is large enough to matter.
  double rank(const MeanDifferences& differences) {
    estimates_.clear();
    most_ = 0;
    return rank_the_rest(differences);
  }

  // For single months. Taken one by one, a run of them would put the blame on its neighbours.
  double rank_with_runs(const MeanDifferences& differences, const Constellation& constellation) {
    std::erase_if(suspects_, [](const Suspect& suspect) { return suspect.shape.size() > 1; });
    if (rank(differences) == 0) return 0;
    for (Suspect& run : possible_bad_runs(constellation, suspects_[best_].months.first))
      suspects_.push_back(std::move(run));
    return rank_the_rest(differences);
  }

  // The noise is measured with the best suspect allowed for, since a fault inflates it.
  bool convict(MeanDifferences& differences, std::vector<Fault>& found) const {
    if (most_ == 0) return false;
    differences.allow_for(suspects_[best_].shape);
    const double variance = variance_for(suspects_[best_], differences);
    const double top = estimates_[best_].explained() / variance;
    if (top < limits_.errors * limits_.errors) {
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
    return noise * noise * (suspect.shape.size() > 1 ? differences.slowness() : 1);
  }

 private:
  double rank_the_rest(const MeanDifferences& differences) {
    for (size_t i = estimates_.size(); i < suspects_.size(); ++i) {
      estimates_.push_back(differences.estimate(suspects_[i].shape));
      // Equal suspects differ by rounding, and the first is then taken.
      if (!matters(i) || estimates_[i].explained() <= most_ * (1 + 1e-9)) continue;
      most_ = estimates_[i].explained();
      best_ = i;
    }
    return most_;
  }

  bool matters(size_t index) const {
    const double size = std::abs(estimates_[index].size);
    const auto [first, last] = suspects_[index].months;
    return size >= limits_.size &&
           (!limits_.is_drift || size * (last - first) / kMonthsPerDecade >= kSmallestChange);
  }

  Suspects suspects_;
  std::vector<MeanDifferences::Estimate> estimates_;
  Limits limits_;
  double most_ = 0;
  size_t best_ = 0;
};

// One that was found keeps its size from then, as the fit now allows for it.
std::vector<Suspect> lifelong_drifts(const Constellation& constellation,
                                     const MeanDifferences& differences,
                                     const std::vector<Fault>& found) {
  const auto overlaps = long_overlaps(constellation);
  std::vector<Suspect> drifts;
  for (int i = 0; i < std::ssize(constellation.satellites); ++i) {
    Suspect& drift =
        drifts.emplace_back(drift_of(constellation, i, life_of(constellation.satellites[i])));
    if (!overlaps.contains({i, -1})) continue;
    Search alone({drift}, kDrift);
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

void add_shapes(const std::vector<Fault>& faults, std::vector<ErrorShape>& shapes) {
  for (const Fault& fault : faults) shapes.push_back(fault.front().shape);
}

// A month can be bad poleward of 50 degrees alone, as when only the coldest scenes are wrong.
std::vector<Fault> polar_bad_months(const Model& model, std::vector<ErrorShape> known) {
  std::vector<Fault> all;
  for (const LatitudeBand band :
       {LatitudeBand{0, kNearGlobe.first - 1}, LatitudeBand{kNearGlobe.last + 1, kRows - 1}}) {
    MeanDifferences differences(model, band, known);
    Search months(possible_bad_months(model.constellation()), kPolarBadMonth);
    std::vector<Fault> found;
    do {
      months.rank_with_runs(differences, model.constellation());
    } while (months.convict(differences, found));
    add_shapes(found, known);
    all.insert(all.end(), found.begin(), found.end());
  }
  return all;
}

}  // namespace

// A fault shows in all of a satellite's partners, and a drift can look like bad months at its ends,
// so each fault that is found joins the model before the next is sought.
Faults find_faults(const Model& model, bool of_months, bool of_drifts) {
  const Constellation& constellation = model.constellation();
  MeanDifferences differences(model, kNearGlobe);
  Search months(of_months ? possible_bad_months(constellation) : Suspects(), kBadMonth);
  Search drifts(of_drifts ? possible_drifts(constellation) : Suspects(), kDrift);
  Search steps(of_drifts ? possible_steps(constellation) : Suspects(), kStep);
  Faults faults;
  for (bool found = true; found;) {
    // By what each would explain. A step can be fitted to a drift's middle, so it must do better.
    std::multimap<double, std::pair<const Search*, std::vector<Fault>*>, std::greater<>> searches;
    searches.insert(
        {months.rank_with_runs(differences, constellation), {&months, &faults.bad_months}});
    searches.insert({drifts.rank(differences), {&drifts, &faults.drifts}});
    searches.insert({steps.rank(differences) / 1.1, {&steps, &faults.steps}});
    found = std::ranges::any_of(searches, [&](const auto& entry) {
      return entry.second.first->convict(differences, *entry.second.second);
    });
  }
  faults.lifelong_drifts = lifelong_drifts(constellation, differences, faults.drifts);
  std::vector<ErrorShape> known;
  add_shapes(faults.bad_months, known);
  add_shapes(faults.steps, known);
  add_shapes(faults.drifts, known);
  if (of_months) faults.polar_bad_months = polar_bad_months(model, known);
  return faults;
}

}  // namespace mwcdr::merge
