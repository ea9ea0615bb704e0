// Takes the listed terms in turn, and gives each the kind of fit that it asks for.
#include "fit/estimator.hpp"

#include <fmt/core.h>

namespace mwcdr::merge {
namespace {

// Those that are fitted from means, the first listed first. One after another, each would take up
// a part of the next, so they are solved together.
std::vector<int> mean_terms(const FitRules& rules) {
  std::vector<int> terms;
  for (const int step : rules.steps) {
    if (rules.terms[step]->design().fit != MWCDR_FIT_MEAN) continue;
    if (std::ranges::count(terms, step) == 0) terms.push_back(step);
  }
  return terms;
}

// The steps, without the MEAN terms that are solved at the first one's turn.
std::vector<int> leading_steps(const FitRules& rules) {
  const std::vector<int> means = mean_terms(rules);
  std::vector<int> steps = rules.steps;
  std::erase_if(steps, [&](int step) {
    return std::ranges::count(means, step) > 0 && step != means.front();
  });
  return steps;
}

}  // namespace

Estimator::Estimator(const Problem& problem)
    : problem_(problem), parameters_(problem.model.fixed_parameters()) {
  const Model& model = problem.model;
  const std::vector<int> refined = problem.rules.solving->fitted_with_means(problem.rules);
  std::vector<int> together = mean_terms(problem.rules);
  together.insert(together.end(), refined.begin(), refined.end());
  for (const int term : leading_steps(problem.rules)) {
    const int32_t kind = model.term(term).design().fit;
    Turn& turn = turns_.emplace_back();
    if (kind == MWCDR_FIT_MEAN) {
      turn.anew = together;
    } else if (std::ranges::count(refined, term) == 0) {
      turn.anew = {term};
    }
    forget(turn.anew, parameters_);
    const Differences residuals = model.residuals(parameters_, model.constellation().observed);
    if (kind == MWCDR_FIT_MEAN) turn.fit = mean_fit(problem, together, residuals);
    if (kind == MWCDR_FIT_BANDS) turn.fit = band_fit(problem, term, residuals);
    if (kind == MWCDR_FIT_PATTERN) turn.fit = pattern_fit(problem, term, residuals);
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
  for (const int step : leading_steps(rules)) {
    if (has_offsets && rules.terms[step]->moves_means()) late = rules.terms[step].get();
    if (rules.terms[step]->is_offsets()) {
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
