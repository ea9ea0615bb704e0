#include "estimator.hpp"

#include <cmath>

namespace mwcdr::merge {
namespace {

Fit make_fit(Term term, const Problem& problem, const Differences& left) {
  switch (term) {
    case Term::kTarget: return target_fit(problem, left);
    case Term::kDiurnal: return diurnal_fit(problem, left);
    case Term::kOffsets: return offset_fit(problem);
    default: return scene_fit(problem);
  }
}

}  // namespace

Estimator::Estimator(const Problem& problem) : problem_(problem), parameters_(problem.all) {
  for (size_t i = 0; i < parameters_.target.size(); ++i) {
    const float fixed = problem.support.fixed_target[i];
    parameters_.target[i] = std::isnan(fixed) ? 0 : fixed;
  }
  for (const Term term : problem.rules.steps) {
    forget(term, parameters_);
    const Differences left = residuals(problem.all, parameters_, problem.all.observed);
    fits_.push_back(make_fit(term, problem, left));
    fits_.back()(left, parameters_);
  }
}

Parameters Estimator::repeat(const Differences& differences) const {
  Parameters found(problem_.all);
  Differences left;
  for (size_t step = 0; step < fits_.size(); ++step) {
    forget(problem_.rules.steps[step], found);
    left = differences;
    if (step > 0) left = residuals(problem_.all, found, std::move(left));
    fits_[step](left, found);
  }
  return found;
}

void Estimator::forget(Term term, Parameters& parameters) const {
  const Parameters zero(problem_.all);
  // Fitted together, the diurnal term starts with the target factors and its own step refines it.
  if (term == (problem_.rules.together ? Term::kTarget : Term::kDiurnal)) {
    parameters.diurnal = zero.diurnal;
  }
  if (term == Term::kOffsets) parameters.offsets = zero.offsets;
  if (term == Term::kScene) parameters.scene = zero.scene;
  for (size_t i = 0; i < parameters.target.size() && term == Term::kTarget; ++i) {
    if (problem_.support.target[i]) parameters.target[i] = 0;
  }
}

}  // namespace mwcdr::merge
