// Fits a drift for each satellite in turn, and warns of those that stand out.
#include "fit/drift.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>
#include <set>

namespace mwcdr::merge {
namespace {

constexpr size_t kFewestDriftMonths = 24;
constexpr double kSmallestDrift = 0.03;  // K/decade
constexpr double kSignificance = 4.5;    // standard errors
constexpr double kIndistinct = 4;        // in squared standard errors, between two suspects

// The drift is fitted along with the merge parameters, which would otherwise absorb much of it.
Drift fit_drift(const Model& model, const Rows& rows, Unknowns unknowns, int satellite,
                const std::vector<double>& values) {
  const Constellation& constellation = model.constellation();
  const LatitudeBand band = LatitudeBand::within(50);
  unknowns.drift[satellite] = true;
  const Equations equations(model, rows, {band}, unknowns);
  const LeastSquares fit(equations.design(), band_weights(constellation, rows, band));
  const int column = equations.drift(satellite);
  if (!fit.is_determined(column)) return {};
  const std::vector<double> solution = fit.solve(values);
  std::vector<double> residuals = fit.predict(solution);
  for (size_t i = 0; i < residuals.size(); ++i)
    residuals[i] = fit.weights()[i] > 0 ? values[i] - residuals[i] : 0;
  const double lag = persistence(constellation, rows.pairs, residuals);
  const double variance = std::max(residual_variances(fit, rows, values)[0], 1e-6);
  return {solution[column],
          std::sqrt(variance * fit.covariance(column, column) * (1 + lag) / (1 - lag))};
}

// What else could explain a drift. A global factor counts even if it is fixed, or is too uncertain
// to be removed.
Unknowns rival_unknowns(const Problem& problem) {
  const Model& model = problem.model;
  const size_t count = model.constellation().satellites.size();
  Unknowns unknowns{.offset = std::vector<bool>(count, true), .drift = std::vector<bool>(count)};
  for (int term = 0; term < model.term_count(); ++term) {
    if (!model.term(term).moves_means()) continue;
    std::vector<bool>& groups = unknowns.terms[term] = problem.unknown_groups(term);
    if (model.term(term).design().fit != MWCDR_FIT_MEAN || model.term(term).is_relative()) continue;
    for (int i = 0; i < std::ssize(model.constellation().samples); ++i) {
      if (model.basis(term).is_known(i)) groups[model.group_of(term, i)] = true;
    }
  }
  return unknowns;
}

double significance_of(const Drift& drift) {
  return std::abs(drift.rate) >= kSmallestDrift && drift.error > 0
             ? std::abs(drift.rate) / drift.error
             : 0;
}

void warn_of_drift(const Constellation& constellation, const std::vector<Drift>& drifts,
                   const std::vector<int>& candidates, int worst, MergeLog& log) {
  std::string text =
      fmt::format("{} drifts against the other satellites by {:+.3f} +/- {:.3f} K/decade",
                  constellation.describe(worst), drifts[worst].rate, drifts[worst].error);
  const double top = significance_of(drifts[worst]);
  for (const int other : candidates) {
    const double own = significance_of(drifts[other]);
    if (other == worst || top * top - own * own > kIndistinct) continue;
    text += fmt::format(", or else {} does, by {:+.3f}", constellation.satellites[other].name,
                        drifts[other].rate);
  }
  log.warn("drift", text + ". The merge does not remove this; --months can leave it out");
}

}  // namespace

std::vector<Drift> find_drifts(const Problem& problem, MergeLog& log) {
  const Model& model = problem.model;
  const Constellation& constellation = model.constellation();
  const size_t count = constellation.satellites.size();
  const Rows rows = correlated_rows(
      constellation, [](const Pair&) { return true; }, problem.support.variance);
  std::vector<std::set<int>> overlaps(count);
  for (const Pair& pair : constellation.pairs) {
    overlaps[constellation.first_satellite(pair)].insert(constellation.month(pair));
    overlaps[constellation.second_satellite(pair)].insert(constellation.month(pair));
  }
  std::vector<int> candidates;
  Unknowns unknowns = rival_unknowns(problem);
  for (size_t i = 0; i < count; ++i) {
    if (overlaps[i].size() >= kFewestDriftMonths) candidates.push_back(static_cast<int>(i));
  }
  const std::vector<double> values =
      band_means(constellation, rows, {LatitudeBand::within(50)}, constellation.observed);
  // One satellite's drift shows in all its partners, so each one found joins the model.
  std::vector<Drift> drifts(count);
  while (!candidates.empty()) {
    for (const int i : candidates) drifts[i] = fit_drift(model, rows, unknowns, i, values);
    const int worst = *std::max_element(candidates.begin(), candidates.end(), [&](int a, int b) {
      return significance_of(drifts[a]) < significance_of(drifts[b]);
    });
    if (significance_of(drifts[worst]) < kSignificance) break;
    warn_of_drift(constellation, drifts, candidates, worst, log);
    unknowns.drift[worst] = true;
    std::erase(candidates, worst);
  }
  return drifts;
}

}  // namespace mwcdr::merge
