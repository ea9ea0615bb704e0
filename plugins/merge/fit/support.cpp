// The tests of support: a term's own, or else the usual one. Both rest on trial fits.
#include "fit/support.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>
#include <numeric>
#include <set>

namespace mwcdr::merge {
namespace {

constexpr double kLeastVariance = 1e-6;     // K^2
constexpr double kLeastBasisSpread = 1e-3;  // in the unit of the basis

// The global mean differences within one family, fitted with offsets and chosen unknowns.
class Trial {
 public:
  Trial(const Model& model, int family, Unknowns unknowns)
      : model_(model),
        rows_(family_rows(model.constellation(), family)),
        equations_(model, rows_, {kGlobe},
                   with_offsets(model.constellation(), std::move(unknowns))),
        fit_(equations_.design(), band_weights(model.constellation(), rows_, kGlobe)) {
    measure_variance();
  }

  double variance() const { return variance_; }

  TrialFit of_group(int term, int group, double pull = 0) {
    const size_t count = model_.term(term).columns();
    TrialFit result{variance_, count, std::vector<double>(count * count, kMissing)};
    const int first = equations_.column(term, group);
    if (first == Equations::kNone) return result;
    if (pull > 0) {
      std::vector<double> pulls(equations_.design()->columns);
      std::fill_n(pulls.begin() + first, count, pull);
      fit_.pull_to_zero(pulls);
      measure_variance();
      result.variance = variance_;
    }
    const auto is_known = [&](size_t k) { return pull > 0 || fit_.is_determined(first + k); };
    for (size_t i = 0; i < result.matrix.size(); ++i) {
      if (!is_known(i / count) || !is_known(i % count)) continue;
      result.matrix[i] = fit_.covariance(first + i / count, first + i % count);
    }
    return result;
  }

 private:
  void measure_variance() {
    const Constellation& constellation = model_.constellation();
    const auto variances = residual_variances(
        fit_, rows_, band_means(constellation, rows_, {kGlobe}, constellation.observed));
    if (!variances.empty()) variance_ = std::max(variances[0], kLeastVariance);
  }
  static Rows family_rows(const Constellation& constellation, int family) {
    return correlated_rows(
        constellation, [&](const Pair& pair) { return constellation.family(pair) == family; },
        std::vector<double>(constellation.families.size(), 1));
  }
  static Unknowns with_offsets(const Constellation& constellation, Unknowns unknowns) {
    unknowns.offset.assign(constellation.satellites.size(), true);
    return unknowns;
  }

  const Model& model_;
  Rows rows_;
  Equations equations_;
  LeastSquares fit_;
  double variance_ = kMissing;
};

// What the terms have so far been found to support.
Unknowns supported_unknowns(const Problem& problem) {
  Unknowns unknowns;
  for (int term = 0; term < problem.model.term_count(); ++term) {
    if (problem.model.term(term).moves_means()) unknowns.terms[term] = problem.unknown_groups(term);
  }
  return unknowns;
}

std::vector<int> overlap_months_of(const Model& model, int term, int group) {
  const Constellation& constellation = model.constellation();
  std::set<int> months;
  for (int i = 0; i < std::ssize(constellation.satellites); ++i) {
    const std::vector<int>& own = constellation.satellites[i].overlap_months;
    if (model.term(term).group_of(constellation, i) == group) months.insert(own.begin(), own.end());
  }
  return {months.begin(), months.end()};
}

const std::string& group_name(const Model& model, int term, int group) {
  const Constellation& constellation = model.constellation();
  return model.term(term).is_by_family() ? constellation.families[group]
                                         : constellation.satellites[group].name;
}

// The standard deviation in time of each column's global mean; NaN if the group has no basis.
std::vector<double> basis_spreads(const Model& model, int index, int group, MergeLog& log) {
  const ModelTerm& term = model.term(index);
  const std::vector<Sample>& samples = model.constellation().samples;
  std::vector<std::vector<double>> means(term.columns());
  std::vector<int> lacking;
  for (int i = 0; i < std::ssize(samples); ++i) {
    if (model.group_of(index, i) != group) continue;
    if (!model.basis(index).is_known(i)) lacking.push_back(samples[i].month);
    for (size_t k = 0; k < means.size() && model.basis(index).is_known(i); ++k) {
      means[k].push_back(model.basis(index).of_sample(i).mean(k, kGlobe, samples[i].area));
    }
  }
  if (!means[0].empty() && !lacking.empty()) {
    log.warn("steps", fmt::format("{} has no {} in {}, where its {} cannot be applied",
                                  group_name(model, index, group), term.design().quantity,
                                  format_months(lacking), term.design().label));
  }
  std::vector<double> spreads;
  for (const std::vector<double>& column : means) {
    const double mean = std::accumulate(column.begin(), column.end(), 0.0) / column.size();
    double squares = 0;
    for (const double value : column) squares += (value - mean) * (value - mean);
    spreads.push_back(std::sqrt(squares / column.size()));
  }
  return spreads;
}

// Of the groups with these spreads, those whose effect a MEAN fit would leave too uncertain.
std::vector<int> uncertain_groups(const Problem& problem, int index, int family,
                                  const std::map<int, std::vector<double>>& spreads) {
  const Model& model = problem.model;
  const TermDesign& design = model.term(index).design();
  Unknowns unknowns = supported_unknowns(problem);
  std::erase_if(unknowns.terms, [&](const auto& entry) {
    return model.term(entry.first).design().fit != MWCDR_FIT_MEAN;
  });
  for (const auto& [term, unused] : unknowns.terms) {
    if (!problem.rules.lists(term) || !model.term(term).detrends()) continue;
    unknowns.drift.assign(model.constellation().satellites.size(), true);
  }
  Trial trial(model, family, unknowns);
  std::vector<int> uncertain;
  for (const auto& [group, spread] : spreads) {
    const TrialFit fit = trial.of_group(index, group);
    for (size_t k = 0; k < spread.size() && unknowns.terms[index][group]; ++k) {
      if (spread[k] * std::sqrt(fit.variance * fit.covariance(k, k)) <= design.largest_error)
        continue;
      uncertain.push_back(group);
      break;
    }
  }
  return uncertain;
}

void apply_usual_test(const Problem& problem, int index, int family, std::vector<bool>& fitted,
                      MergeLog& log) {
  const Model& model = problem.model;
  const ModelTerm& term = model.term(index);
  const TermDesign& design = term.design();
  std::map<int, std::vector<double>> spreads;
  std::vector<int> unsettled;
  for (const int group : groups_in_family(model, index, family)) {
    if (term.fixed().contains(group)) continue;
    const std::vector<double> spread = basis_spreads(model, index, group, log);
    const std::string none =
        fmt::format("no {} was fitted for {}: ", design.label, describe_group(model, index, group));
    if (std::isnan(spread[0])) {
      log.warn("steps", fmt::format("{}it has no {}s", none, design.quantity));
    } else if (std::ssize(overlap_months_of(model, index, group)) < design.fewest_months) {
      unsettled.push_back(group);
    } else if (design.fit == MWCDR_FIT_MEAN && std::ranges::max(spread) < kLeastBasisSpread) {
      log.note("steps", fmt::format("{}its {} never changes", none, design.quantity));
    } else {
      fitted[group] = true;
      if (design.fit == MWCDR_FIT_MEAN) spreads[group] = spread;
    }
  }
  if (!spreads.empty()) {
    for (const int group : uncertain_groups(problem, index, family, spreads)) {
      unsettled.push_back(group);
      fitted[group] = false;
    }
  }
  if (unsettled.empty()) return;
  Names texts;
  for (const int group : unsettled) {
    texts.push_back(fmt::format("{} (overlap in {})", group_name(model, index, group),
                                format_months(overlap_months_of(model, index, group))));
  }
  // No amount of data settles a basis that all satellites share.
  const bool is_by_design =
      !spreads.empty() && unsettled.size() >= spreads.size() && design.remedy.empty();
  log.go_without(
      "steps",
      fmt::format(
          "the overlaps are too short or too alike to fit the {} of {}{}", design.label,
          join(texts),
          is_by_design ? "; or else the term has an empty column, or should be RELATIVE" : ""),
      fmt::format("that step is left out, and no {} is fitted for them", design.label));
}

void judge_term(const Problem& problem, int index, int family, std::vector<bool>& fitted,
                MergeLog& log) {
  const Model& model = problem.model;
  const ModelTerm::Trial trial = [&](int group, bool with_others, double pull) {
    Unknowns unknowns = with_others ? supported_unknowns(problem) : Unknowns();
    std::vector<bool>& own = unknowns.terms[index] = std::vector<bool>(fitted.size());
    for (const int member : groups_in_family(model, index, family)) {
      own[member] = !model.term(index).is_relative() || problem.support.anchor[member] != member;
    }
    return Trial(model, family, unknowns).of_group(index, group, pull);
  };
  if (!model.term(index).judge(family, fitted, trial, log)) {
    apply_usual_test(problem, index, family, fitted, log);
  }
}

void note_lone_satellite(const Problem& problem, int satellite, MergeLog& log) {
  const Model& model = problem.model;
  Names labels;
  for (const int term : model.published_order()) {
    if (problem.rules.lists(term)) labels.push_back(model.term(term).design().label);
  }
  if (labels.empty()) return;
  const std::string last = labels.back();
  labels.pop_back();
  log.note("steps", fmt::format("{} is alone in its family, so no {}{} was fitted for it",
                                model.constellation().describe(satellite),
                                labels.empty() ? "" : join(labels) + " or ", last));
}

// A reference stands for its chain; else the earliest satellite does.
std::vector<int> find_anchors(const std::vector<Satellite>& satellites, const Names& references) {
  std::vector<int> anchors(satellites.size());
  std::ranges::transform(satellites, anchors.begin(), &Satellite::chain);
  for (int i = 0; i < std::ssize(satellites); ++i) {
    if (std::ranges::count(references, satellites[i].name) == 0) continue;
    for (size_t j = 0; j < satellites.size(); ++j) {
      if (satellites[j].chain == satellites[i].chain) anchors[j] = i;
    }
  }
  return anchors;
}

std::vector<int> members_of(const Constellation& constellation, int family) {
  std::vector<int> members;
  for (int i = 0; i < std::ssize(constellation.satellites); ++i) {
    if (constellation.satellites[i].family == family) members.push_back(i);
  }
  return members;
}

}  // namespace

std::vector<int> groups_in_family(const Model& model, int term, int family) {
  return model.term(term).is_by_family() ? std::vector{family}
                                         : members_of(model.constellation(), family);
}

std::string describe_group(const Model& model, int term, int group) {
  return model.term(term).is_by_family() ? model.constellation().families[group]
                                         : model.constellation().describe(group);
}

Support find_support(const Model& model, const FitRules& rules, MergeLog& log) {
  const Constellation& constellation = model.constellation();
  Support support{{},
                  find_anchors(constellation.satellites, rules.references),
                  std::vector<double>(constellation.families.size(), kMissing)};
  for (const auto& term : rules.terms) support.fitted.emplace_back(term->groups(constellation));
  const Problem so_far{model, rules, support};
  for (int family = 0; family < std::ssize(constellation.families); ++family) {
    if (const std::vector<int> members = members_of(constellation, family); members.size() == 1) {
      if (!constellation.fills_gaps(family)) note_lone_satellite(so_far, members[0], log);
      continue;
    }
    for (int term = 0; term < model.term_count(); ++term) {
      if (rules.lists(term)) judge_term(so_far, term, family, support.fitted[term], log);
    }
    support.variance[family] = Trial(model, family, supported_unknowns(so_far)).variance();
  }
  // A family whose noise cannot be measured is taken to be as noisy as the worst.
  double worst = kLeastVariance;
  for (const double variance : support.variance) worst = std::fmax(worst, variance);
  for (double& variance : support.variance) variance = std::isnan(variance) ? worst : variance;
  return support;
}

}  // namespace mwcdr::merge
