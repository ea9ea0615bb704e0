// Takes the listed terms in turn, and gives each the kind of fit that it asks for.
#include "fit/estimator.hpp"

#include <fmt/core.h>

namespace mwcdr::merge {
namespace {

// The terms of each turn, the first listed first. One after another, each would take up a part of
// the next, so all MEAN terms are solved together, and so are BANDS terms that the method lets.
std::vector<std::vector<int>> terms_by_turn(const FitRules& rules) {
  const auto go_together = [&](int first, int second) {
    const int32_t kind = rules.terms[first]->design().fit;
    if (kind != rules.terms[second]->design().fit) return false;
    return first == second || kind == MWCDR_FIT_MEAN ||
           (kind == MWCDR_FIT_BANDS &&
            rules.solving->shares_bands(*rules.terms[first], *rules.terms[second]));
  };
  std::vector<std::vector<int>> turns;
  for (const int step : rules.steps) {
    std::vector<int> terms;
    for (const int other : rules.steps) {
      if (go_together(step, other) && std::ranges::count(terms, other) == 0) terms.push_back(other);
    }
    if (terms.front() == step) turns.push_back(terms);
  }
  return turns;
}

}  // namespace

Estimator::Estimator(const Problem& problem)
    : problem_(problem), parameters_(problem.model.fixed_parameters()) {
  const Model& model = problem.model;
  const std::vector<int> refined = problem.rules.solving->fitted_with_means(problem.rules);
  for (std::vector<int> terms : terms_by_turn(problem.rules)) {
    const int32_t kind = model.term(terms.front()).design().fit;
    Turn& turn = turns_.emplace_back();
    if (kind == MWCDR_FIT_MEAN) terms.insert(terms.end(), refined.begin(), refined.end());
    if (std::ranges::count(refined, terms.front()) == 0) turn.anew = terms;
    forget(turn.anew, parameters_);
    const Differences residuals = model.residuals(parameters_, model.constellation().observed);
    if (kind == MWCDR_FIT_MEAN) turn.fit = mean_fit(problem, terms, residuals);
    if (kind == MWCDR_FIT_BANDS) turn.fit = band_fit(problem, terms, residuals);
    if (kind == MWCDR_FIT_PATTERN) turn.fit = pattern_fit(problem, terms.front(), residuals);
    turn.fit(residuals, parameters_);
  }
}

Parameters Estimator::repeat(const Differences& differences) const {
  Parameters found = problem_.model.zero_parameters();
  Differences residuals;
  for (const Turn& turn : turns_) {
    forget(turn.anew, found);
    residuals = differences;
    if (&turn != turns_.data()) residuals = problem_.model.residuals(found, std::move(residuals));
    turn.fit(residuals, found);
  }
  return found;
}

void Estimator::forget(const std::vector<int>& terms, Parameters& parameters) const {
  for (const int term : terms) {
    for (int group = 0; group < std::ssize(problem_.support.fitted[term]); ++group) {
      if (!problem_.support.fitted[term][group]) continue;
      std::ranges::fill(problem_.model.coefficients(parameters, term, group), Zonal{});
    }
  }
}

void check_fit_order(const FitRules& rules, MergeLog& log) {
  const ModelTerm* late = nullptr;
  bool has_offsets = false;
  for (const std::vector<int>& terms : terms_by_turn(rules)) {
    const ModelTerm& term = *rules.terms[terms.front()];
    if (has_offsets && !term.is_offsets() && !term.is_seasonal()) late = &term;
    if (term.is_offsets()) {
      has_offsets = true;
      late = nullptr;
    }
  }
  if (late == nullptr) return;
  log.warn("steps",
           fmt::format("{} is fitted after the offsets, which so keep a part of it, and the "
                       "record may jump. List the offsets after it",
                       late->name()));
}

}  // namespace mwcdr::merge
