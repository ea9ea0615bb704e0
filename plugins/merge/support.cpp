#include "support.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>
#include <numeric>
#include <set>

namespace mwcdr::merge {
namespace {

constexpr size_t kFewestTargetMonths = 4;     // two factors, an offset and one to spare
constexpr size_t kFewestSeasonalMonths = 10;  // calendar months, to fit an annual cycle
constexpr double kLargestError = 0.2;         // K: as large as what the steps are there to remove
constexpr double kLeastVariance = 1e-6;       // K^2
constexpr double kLeastTargetSpread = 1e-3;   // K
constexpr double kLeastSceneCycle = 0.05;     // K
constexpr double kOpenDiurnal = 1;            // K: the size of a coefficient that nothing settles

// The near-global differences within one family, fitted with chosen unknowns.
struct Trial {
  Trial(const Constellation& all, int family, Unknowns unknowns)
      : rows(correlated_rows(
            all, [&](const Pair& pair) { return all.family(pair) == family; },
            std::vector<double>(all.families.size(), 1))),
        equations(all, rows, {kGlobe}, with_offsets(all, std::move(unknowns))),
        fit(equations.design(), zone_weights(all, rows, kGlobe)) {
    const auto variances =
        residual_variances(fit, rows, zone_means(all, rows, {kGlobe}, all.observed));
    if (!variances.empty()) variance = std::max(variances[0], kLeastVariance);
  }
  static Unknowns with_offsets(const Constellation& all, Unknowns unknowns) {
    unknowns.offset.assign(all.satellites.size(), true);
    return unknowns;
  }

  Rows rows;
  Equations equations;
  LeastSquares fit;
  double variance = kMissing;
};

// Judges one family.
class FamilyJudge {
 public:
  FamilyJudge(const Constellation& all, const Rules& rules, int family, Support& support,
              Remarks& remarks)
      : all_(all), rules_(rules), family_(family), support_(support), remarks_(remarks) {
    for (int i = 0; i < std::ssize(all.satellites); ++i) {
      if (all.satellites[i].family == family) members_.push_back(i);
    }
    for (const Pair& pair : all.pairs) {
      if (all.family(pair) != family) continue;
      overlaps_[all.first_satellite(pair)].insert(all.month(pair));
      overlaps_[all.second_satellite(pair)].insert(all.month(pair));
      seasons_.insert(all.month(pair) % 12);
    }
  }

  void judge() {
    if (members_.size() == 1) {
      remarks_.note("steps", all_.describe(members_[0]) +
                                 " is alone in its family, so no target factor, diurnal term, "
                                 "offset or scene factor was fitted for it");
      return;
    }
    if (rules_.has(Term::kOffsets)) judge_chains();
    if (rules_.has(Term::kTarget)) judge_targets();
    if (rules_.has(Term::kDiurnal)) judge_diurnal();
    if (rules_.has(Term::kScene)) judge_scene();
    support_.variance[family_] =
        Trial(all_, family_, {.target = support_.target, .diurnal = support_.diurnal}).variance;
  }

 private:
  std::string with_overlaps(const std::vector<int>& satellites) {
    Names texts;
    for (const int i : satellites) {
      texts.push_back(fmt::format("{} (overlap in {})", all_.satellites[i].name,
                                  format_months({overlaps_[i].begin(), overlaps_[i].end()})));
    }
    return join(texts);
  }

  void judge_chains() {
    std::map<int, Names> groups;
    for (const int i : members_) {
      groups[support_.anchor[i]].push_back(all_.describe(i));
      support_.offset[i] = !overlaps_[i].empty();
    }
    if (groups.size() == 1) return;
    Names texts;
    for (const auto& [anchor, names] : groups) texts.push_back(join(names));
    remarks_.go_without("steps", "no chain of overlaps ties " + join(texts, " to "),
                        "the offsets between these groups are left out, and the record may jump");
  }

  // The standard deviation of its monthly target temperature.
  double target_spread(int satellite) {
    std::vector<double> means;
    std::vector<int> lacking;
    for (const Sample& sample : all_.samples) {
      if (sample.satellite != satellite) continue;
      if (sample.has_target) {
        means.push_back(kGlobe.mean(sample.zonal_target, sample.area));
      } else {
        lacking.push_back(sample.month);
      }
    }
    if (!means.empty() && !lacking.empty()) {
      remarks_.warn("steps", fmt::format("{} has no target temperature in {}, where its target "
                                         "factor cannot be applied",
                                         all_.satellites[satellite].name, format_months(lacking)));
    }
    const double mean = std::accumulate(means.begin(), means.end(), 0.0) / means.size();
    double squares = 0;
    for (const double value : means) squares += (value - mean) * (value - mean);
    return std::sqrt(squares / means.size());
  }

  void judge_targets() {
    std::map<int, double> spreads;
    std::vector<int> unsettled;
    for (const int i : members_) {
      if (!std::isnan(support_.fixed_target[i])) continue;
      const double spread = target_spread(i);
      if (std::isnan(spread)) {
        remarks_.warn("steps", "no target factor was fitted for " + all_.describe(i) +
                                   ": it has no target temperatures");
      } else if (overlaps_[i].size() < kFewestTargetMonths) {
        unsettled.push_back(i);
      } else if (spread < kLeastTargetSpread) {
        remarks_.note("steps", "no target factor was fitted for " + all_.describe(i) +
                                   ": its target temperature never changes");
      } else {
        support_.target[i] = true;
        spreads[i] = spread;
      }
    }
    const Trial trial(all_, family_, {.target = support_.target, .drift = detrended()});
    for (const auto& [i, spread] : spreads) {
      const int column = trial.equations.target(i);
      const double error =
          spread * std::sqrt(trial.variance * trial.fit.covariance(column, column));
      support_.target[i] = trial.fit.is_determined(column) && error <= kLargestError;
      if (!support_.target[i]) unsettled.push_back(i);
    }
    if (unsettled.empty()) return;
    remarks_.go_without("steps",
                        "the overlaps are too short or too alike to fit the target factor of " +
                            with_overlaps(unsettled),
                        "that step is left out, and no target factor is fitted for them");
  }

  std::vector<bool> detrended() const {
    return std::vector<bool>(all_.satellites.size(), rules_.detrend);
  }

  // The largest error, in K, of the change that the diurnal term makes over a satellite's life.
  double diurnal_drift_error(const Trial& trial) const {
    const int a0 = trial.equations.diurnal(family_);
    const int b0 = a0 + kDiurnalTerms / 2;
    std::map<int, std::array<double, kDiurnalTerms>> at_launch;
    double most = 0;
    for (const Sample& sample : all_.samples) {
      if (all_.family(sample) != family_) continue;
      const auto now = diurnal_basis(sample.crossing_time, sample.month);
      const auto& then = at_launch.try_emplace(sample.satellite, now).first->second;
      const double sine = now[0] - then[0];
      const double cosine = now[kDiurnalTerms / 2] - then[kDiurnalTerms / 2];
      most = std::max(most, sine * sine * trial.fit.covariance(a0, a0) +
                                2 * sine * cosine * trial.fit.covariance(a0, b0) +
                                cosine * cosine * trial.fit.covariance(b0, b0));
    }
    return std::sqrt(most * trial.variance);
  }

  // "" if the diurnal term can be fitted.
  std::string diurnal_obstacle() {
    for (const Sample& sample : all_.samples) {
      if (all_.family(sample) == family_ && std::isnan(sample.crossing_time)) {
        return all_.describe(sample.satellite) + " has no equator crossing time";
      }
    }
    std::string too_short = "the overlaps are too short or too alike to fit the diurnal term of " +
                            with_overlaps(members_);
    if (seasons_.size() < kFewestSeasonalMonths) return too_short;
    std::vector<bool> wanted(all_.families.size());
    wanted[family_] = true;
    Trial trial(all_, family_, {.diurnal = wanted});
    // What the target factors explain is not noise.
    trial.variance =
        std::fmin(trial.variance,
                  Trial(all_, family_, {.target = support_.target, .diurnal = wanted}).variance);
    if (std::isnan(trial.variance)) return too_short;
    const int first = trial.equations.diurnal(family_);
    const double open = trial.variance / (kOpenDiurnal * kOpenDiurnal);
    std::vector<double> pull(trial.equations.design()->columns);
    std::fill_n(pull.begin() + first, kDiurnalTerms, open);
    trial.fit.pull_to_zero(pull);
    if (diurnal_drift_error(trial) > kLargestError) return too_short;
    for (int column = first; column < first + kDiurnalTerms; ++column) {
      if (trial.fit.covariance(column, column) * open < 0.25) continue;
      remarks_.note("steps", "the crossing times of " + all_.families[family_] +
                                 " settle only part of the diurnal term; the rest, which hardly "
                                 "changes with time, is held near zero");
      break;
    }
    return "";
  }

  void judge_diurnal() {
    const std::string obstacle = diurnal_obstacle();
    support_.diurnal[family_] = obstacle.empty();
    if (!obstacle.empty()) {
      remarks_.go_without("steps", obstacle, "the diurnal optimisation is left out");
    }
  }

  void judge_scene() {
    const std::string& name = all_.families[family_];
    if (std::none_of(rules_.scene_families.begin(), rules_.scene_families.end(),
                     [&](const std::string& listed) { return same_name(listed, name); })) {
      return;
    }
    float cycle = 0;
    for (const Zonal& month : all_.scene[family_]) {
      cycle = std::max(cycle, *std::max_element(month.begin(), month.end()));
    }
    std::set<int> flown;
    for (const int i : members_) {
      for (const int month : all_.satellites[i].months) flown.insert(month % 12);
    }
    if (flown.size() < 12 || seasons_.size() < kFewestTargetMonths) {
      remarks_.go_without("steps",
                          "scene factors need a whole year of data and four months of overlap, "
                          "which is not so for " +
                              with_overlaps(members_),
                          "the scene factors are left out");
    } else if (cycle < kLeastSceneCycle) {
      remarks_.note("steps", "no scene factor was fitted: " + name + " has no seasonal cycle");
    } else {
      for (const int i : members_) support_.scene[i] = !overlaps_[i].empty();
    }
  }

  const Constellation& all_;
  const Rules& rules_;
  int family_;
  Support& support_;
  Remarks& remarks_;
  std::vector<int> members_;
  std::map<int, std::set<int>> overlaps_;  // months, by satellite
  std::set<int> seasons_;                  // calendar months with an overlap
};

}  // namespace

std::vector<int> find_chains(const Constellation& all) {
  std::vector<int> chain(all.satellites.size());
  std::iota(chain.begin(), chain.end(), 0);
  for (const Pair& pair : all.pairs) {
    if (all.family(pair) < 0) continue;
    const int first = chain[all.first_satellite(pair)];
    const int second = chain[all.second_satellite(pair)];
    std::replace(chain.begin(), chain.end(), int{std::max(first, second)}, std::min(first, second));
  }
  return chain;
}

Support find_support(const Constellation& all, const Rules& rules, Remarks& remarks) {
  const size_t count = all.satellites.size();
  const std::vector<int> chain = find_chains(all);
  const std::vector<bool> none(count);
  Support support{chain,
                  none,
                  none,
                  none,
                  std::vector<float>(count, kMissing),
                  std::vector<bool>(all.families.size()),
                  std::vector<double>(all.families.size(), kMissing)};
  for (size_t i = 0; i < count; ++i) {
    const Satellite& satellite = all.satellites[i];
    if (std::count(rules.references.begin(), rules.references.end(), satellite.name) > 0) {
      for (size_t j = 0; j < count; ++j) {
        if (chain[j] == chain[i]) support.anchor[j] = static_cast<int>(i);
      }
    }
    const auto fixed = rules.target_factors.find(satellite.name);
    if (fixed != rules.target_factors.end() && !std::isnan(satellite.mean_target)) {
      support.fixed_target[i] = fixed->second;
      remarks.note("steps", fmt::format("the target factor of {} is fixed at {}", satellite.name,
                                        fixed->second));
    }
  }
  for (int family = 0; family < std::ssize(all.families); ++family) {
    FamilyJudge(all, rules, family, support, remarks).judge();
  }
  // A family whose noise cannot be measured is taken to be as noisy as the worst.
  double worst = kLeastVariance;
  for (const double variance : support.variance) worst = std::fmax(worst, variance);
  for (double& variance : support.variance) variance = std::isnan(variance) ? worst : variance;
  return support;
}

}  // namespace mwcdr::merge
