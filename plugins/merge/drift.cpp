#include "drift.hpp"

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
Drift fit_drift(const Constellation& all, const Rows& rows, Unknowns unknowns, int satellite,
                const std::vector<double>& values) {
  const Zone zone = Zone::within(50);
  unknowns.drift[satellite] = true;
  const Equations equations(all, rows, {zone}, unknowns);
  const LeastSquares fit(equations.design(), zone_weights(all, rows, zone));
  const int column = equations.drift(satellite);
  if (!fit.is_determined(column)) return {};
  const std::vector<double> solution = fit.solve(values);
  std::vector<double> left = fit.predict(solution);
  for (size_t i = 0; i < left.size(); ++i) left[i] = fit.weights()[i] > 0 ? values[i] - left[i] : 0;
  const double lag = persistence(all, rows.pairs, left);
  const double variance = std::max(residual_variances(fit, rows, values)[0], 1e-6);
  return {solution[column],
          std::sqrt(variance * fit.covariance(column, column) * (1 + lag) / (1 - lag))};
}

double significance_of(const Drift& drift) {
  return std::abs(drift.rate) >= kSmallestDrift && drift.error > 0
             ? std::abs(drift.rate) / drift.error
             : 0;
}

void warn_of_drift(const Constellation& all, const std::vector<Drift>& drifts,
                   const std::vector<int>& candidates, int worst, Remarks& remarks) {
  std::string text =
      fmt::format("{} drifts against the other satellites by {:+.3f} +/- {:.3f} K/decade",
                  all.describe(worst), drifts[worst].rate, drifts[worst].error);
  const double top = significance_of(drifts[worst]);
  for (const int other : candidates) {
    const double own = significance_of(drifts[other]);
    if (other == worst || top * top - own * own > kIndistinct) continue;
    text += fmt::format(", or else {} does, by {:+.3f}", all.satellites[other].name,
                        drifts[other].rate);
  }
  remarks.warn("drift", text + ". The merge does not remove this; --months can leave it out");
}

}  // namespace

std::vector<Drift> find_drifts(const Constellation& all, const Support& support, Remarks& remarks) {
  const size_t count = all.satellites.size();
  const Rows rows = correlated_rows(
      all, [](const Pair&) { return true; }, support.variance);
  std::vector<std::set<int>> overlaps(count);
  for (const Pair& pair : all.pairs) {
    overlaps[all.first_satellite(pair)].insert(all.month(pair));
    overlaps[all.second_satellite(pair)].insert(all.month(pair));
  }
  std::vector<int> candidates;
  Unknowns unknowns{std::vector<bool>(count, true), std::vector<bool>(count),
                    std::vector<bool>(count), support.diurnal};
  for (size_t i = 0; i < count; ++i) {
    if (overlaps[i].size() >= kFewestDriftMonths) candidates.push_back(static_cast<int>(i));
    unknowns.target[i] = !std::isnan(all.satellites[i].mean_target);
  }
  const std::vector<double> values = zone_means(all, rows, {Zone::within(50)}, all.observed);
  // One satellite's drift shows in all its partners, so each one found joins the model.
  std::vector<Drift> drifts(count);
  while (!candidates.empty()) {
    for (const int i : candidates) drifts[i] = fit_drift(all, rows, unknowns, i, values);
    const int worst = *std::max_element(candidates.begin(), candidates.end(), [&](int a, int b) {
      return significance_of(drifts[a]) < significance_of(drifts[b]);
    });
    if (significance_of(drifts[worst]) < kSignificance) break;
    warn_of_drift(all, drifts, candidates, worst, remarks);
    unknowns.drift[worst] = true;
    std::erase(candidates, worst);
  }
  return drifts;
}

}  // namespace mwcdr::merge
