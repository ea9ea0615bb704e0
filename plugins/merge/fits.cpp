#include "fits.hpp"

#include <cmath>

namespace mwcdr::merge {
namespace {

constexpr double kRoundingVariance = 1e-8;  // K^2
constexpr double kUnknownVariance = 1;      // K^2: leaves the answer to the priors

std::vector<double> fit_variances(const LeastSquares& fit, const Rows& rows,
                                  std::span<const double> values) {
  std::vector<double> variances = residual_variances(fit, rows, values);
  for (double& variance : variances) {
    variance = std::isnan(variance) ? kUnknownVariance : std::max(variance, kRoundingVariance);
  }
  return variances;
}

void pull_diurnal(const Problem& problem, const Equations& equations, int index, const Zone& zone,
                  double variance, std::vector<double>& pull) {
  for (int family = 0; family < std::ssize(problem.all.families); ++family) {
    const int first = equations.diurnal(family, index);
    for (int k = 0; k < kDiurnalTerms && first != Equations::kNone; ++k) {
      const double prior = problem.rules.diurnal_prior[zone.land ? kLand : kOcean] *
                           (k % 3 == 0 ? 1 : problem.rules.seasonal_share);
      pull[first + k] = variance / (prior * prior);
    }
  }
}

// Whether a pair may inform target factors and diurnal terms. A pair from two families may only
// if both sides have those terms, since one side's would else be fitted to the other's errors.
bool is_comparable(const Problem& problem, const Pair& pair) {
  const Constellation& all = problem.all;
  const Support& support = problem.support;
  const auto is_modelled = [&](const Sample& sample) {
    return support.offset[sample.satellite] &&
           (support.diurnal[all.family(sample)] || !problem.rules.has(Term::kDiurnal));
  };
  return all.family(pair) >= 0 || (problem.rules.together && is_modelled(all.samples[pair.first]) &&
                                   is_modelled(all.samples[pair.second]));
}

// Each zone is weighted by its own noise.
LeastSquares target_solver(const Problem& problem, const Rows& rows, const Equations& equations,
                           const Differences& left) {
  const Rules& rules = problem.rules;
  const std::vector<Zone>& zones = rules.target_zones;
  std::vector<double> weights;
  for (const Zone& zone : zones) {
    const std::vector<double> own = zone_weights(problem.all, rows, zone);
    weights.insert(weights.end(), own.begin(), own.end());
  }
  const std::vector<double> variances = fit_variances(
      LeastSquares(equations.design(), weights), rows, zone_means(problem.all, rows, zones, left));
  double least = kUnknownVariance;
  for (const double variance : variances) least = std::min(least, variance);
  for (size_t i = 0; i < weights.size(); ++i)
    weights[i] *= least / variances[i / rows.pairs.size()];

  std::vector<double> pull(equations.design()->columns);
  for (int i = 0; i < std::ssize(problem.all.satellites); ++i) {
    if (equations.target(i) == Equations::kNone) continue;
    pull[equations.target(i)] =
        rules.target_pull * rules.target_pull + least / (rules.target_prior * rules.target_prior);
  }
  for (int zone = 0; zone < std::ssize(zones); ++zone) {
    pull_diurnal(problem, equations, zone, zones[zone], least, pull);
  }
  LeastSquares solver(equations.design(), std::move(weights));
  solver.pull_to_zero(pull);
  return solver;
}

void fit_nothing(const Differences& /*left*/, Parameters& /*parameters*/) {}

}  // namespace

Rows fit_rows(const Problem& problem, const PairFilter& wanted) {
  return problem.rules.together ? correlated_rows(problem.all, wanted, problem.support.variance)
                                : independent_rows(problem.all, wanted);
}

Zonal all_missing() {
  Zonal values;
  values.fill(kMissing);
  return values;
}

std::vector<Zone> sliding_zones(int bands) {
  std::vector<Zone> zones;
  for (int slot = 0; slot < kSlots; ++slot) {
    const int row = slot % kRows;
    zones.push_back({std::max(row - bands / 2, 0), std::min(row + bands / 2, kRows - 1),
                     slot < kRows, slot >= kRows});
  }
  return zones;
}

Fit target_fit(const Problem& problem, const Differences& left) {
  const Constellation& all = problem.all;
  const auto is_usable = [&](int sample) {
    return all.samples[sample].has_target || !problem.support.target[all.samples[sample].satellite];
  };
  const Rows rows = fit_rows(problem, [&](const Pair& pair) {
    return is_comparable(problem, pair) && is_usable(pair.first) && is_usable(pair.second);
  });
  const std::vector<bool>& wanted = problem.support.target;
  if (rows.pairs.empty() && std::count(wanted.begin(), wanted.end(), true) == 0) return fit_nothing;
  const size_t satellites = all.satellites.size();
  const std::vector<Zone>& zones = problem.rules.target_zones;
  const Equations equations(
      all, rows, zones,
      {.offset = std::vector<bool>(satellites, true),
       .target = problem.support.target,
       .drift = std::vector<bool>(satellites, problem.rules.detrend),
       .diurnal = problem.rules.together ? problem.support.diurnal : std::vector<bool>()});
  const LeastSquares solver = target_solver(problem, rows, equations, left);
  for (int i = 0; i < std::ssize(all.satellites); ++i) {
    if (problem.support.target[i] && !solver.is_determined(equations.target(i))) {
      throw Error("the method's region holds too few data to fit the target factor of " +
                  all.describe(i) + ". Fix it with --target-factors");
    }
  }
  return [&all, &zones, rows, equations, solver](const Differences& differences,
                                                 Parameters& found) {
    const std::vector<double> solution = solver.solve(zone_means(all, rows, zones, differences));
    for (int i = 0; i < std::ssize(found.target); ++i) {
      if (equations.target(i) != Equations::kNone) found.target[i] += solution[equations.target(i)];
    }
    for (int family = 0; family < std::ssize(found.diurnal); ++family) {
      if (equations.diurnal(family) == Equations::kNone) continue;
      for (int k = 0; k < kDiurnalTerms * std::ssize(zones); ++k) {
        const int zone = k / kDiurnalTerms;
        Zone::within(90, zones[zone].ocean, zones[zone].land)
            .fill(found.diurnal[family][k % kDiurnalTerms],
                  solution[equations.diurnal(family, zone) + k % kDiurnalTerms]);
      }
    }
  };
}

Fit diurnal_fit(const Problem& problem, const Differences& left) {
  const Constellation& all = problem.all;
  const Rows rows = fit_rows(problem, [&](const Pair& pair) {
    return is_comparable(problem, pair) &&
           problem.support.diurnal[all.family(all.samples[pair.first])];
  });
  const size_t count = rows.pairs.size();
  if (count == 0) return fit_nothing;
  const std::vector<Zone> zones = sliding_zones(problem.rules.diurnal_bands);
  const Equations equations(all, rows, {kGlobe},
                            {.offset = std::vector<bool>(all.satellites.size(), true),
                             .diurnal = problem.support.diurnal});
  const std::vector<double> values = zone_means(all, rows, zones, left);
  std::map<int, LeastSquares> solvers;  // by slot
  for (int slot = 0; slot < kSlots; ++slot) {
    LeastSquares solver(equations.design(), zone_weights(all, rows, zones[slot]));
    if (solver.rank() == 0) continue;
    std::vector<double> pull(equations.design()->columns);
    pull_diurnal(problem, equations, 0, zones[slot],
                 fit_variances(solver, rows, std::span(values).subspan(slot * count, count))[0],
                 pull);
    solver.pull_to_zero(pull);
    solvers.emplace(slot, std::move(solver));
  }
  return [&all, zones, rows, equations, solvers, count](const Differences& differences,
                                                        Parameters& found) {
    const std::vector<double> means = zone_means(all, rows, zones, differences);
    std::vector<Zonal> columns(equations.design()->columns, all_missing());
    for (const auto& [slot, solver] : solvers) {
      const auto solution = solver.solve(std::span(means).subspan(slot * count, count));
      for (size_t i = 0; i < solution.size(); ++i) columns[i][slot] = solution[i];
    }
    for (int family = 0; family < std::ssize(found.diurnal); ++family) {
      for (int k = 0; k < kDiurnalTerms && equations.diurnal(family) != Equations::kNone; ++k) {
        Zonal& more = columns[equations.diurnal(family) + k];
        fill_gaps(more);
        for (int slot = 0; slot < kSlots; ++slot) found.diurnal[family][k][slot] += more[slot];
      }
    }
  };
}

}  // namespace mwcdr::merge
