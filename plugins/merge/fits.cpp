#include "fits.hpp"

#include <cmath>
#include <numeric>

namespace mwcdr::merge {
namespace {

constexpr double kRoundingVariance = 1e-8;  // K^2
constexpr double kUnknownVariance = 1;      // K^2: leaves the answer to the priors

Rows fit_rows(const Problem& problem, const PairFilter& wanted) {
  return problem.rules.together ? correlated_rows(problem.all, wanted, problem.support.variance)
                                : independent_rows(problem.all, wanted);
}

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

Zonal all_missing() {
  Zonal values;
  values.fill(kMissing);
  return values;
}

// For each surface and row, the zone of `bands` rows around it.
std::vector<Zone> sliding_zones(int bands) {
  std::vector<Zone> zones;
  for (int slot = 0; slot < kSlots; ++slot) {
    const int row = slot % kRows;
    zones.push_back({std::max(row - bands / 2, 0), std::min(row + bands / 2, kRows - 1),
                     slot < kRows, slot >= kRows});
  }
  return zones;
}

std::vector<Zone> offset_zones(OffsetsBy by) {
  if (by == OffsetsBy::kSatellite) return {kGlobe};
  if (by == OffsetsBy::kSurface) return sliding_zones(1);
  std::vector<Zone> zones;
  zones.reserve(kRows);
  for (int row = 0; row < kRows; ++row) zones.push_back({row, row});
  return zones;
}

// A boxcar over the rows that have a value.
Zonal smooth_rows(const Zonal& values, int bands) {
  Zonal smooth;
  for (int slot = 0; slot < kSlots; ++slot) {
    const int row = slot % kRows;
    float sum = 0;
    float count = 0;
    for (int step = -std::min(bands / 2, row); step <= bands / 2 && row + step < kRows; ++step) {
      if (std::isnan(values[slot + step])) continue;
      sum += values[slot + step];
      ++count;
    }
    smooth[slot] = sum / count;
  }
  return smooth;
}

// Smoothing shifts the area mean wherever the area varies with latitude.
void restore_means(Zonal& smooth, const Zonal& raw, const Zonal& area) {
  for (const int surface : {kOcean, kLand}) {
    double shift = 0;
    double total = 0;
    for (int slot = slot_of(surface, 0); slot < slot_of(surface, kRows); ++slot) {
      if (std::isnan(raw[slot])) continue;
      shift += area[slot] * (raw[slot] - smooth[slot]);
      total += area[slot];
    }
    for (int row = 0; row < kRows && total > 0; ++row)
      smooth[slot_of(surface, row)] += shift / total;
  }
}

// Makes the values of the satellites tied to `anchor` sum to zero: the solution of least norm.
template <class Value>
void centre_group(const Support& support, int anchor, const Value& value) {
  double sum = 0;
  const auto count = std::count(support.anchor.begin(), support.anchor.end(), anchor);
  for (size_t i = 0; i < support.anchor.size(); ++i) {
    if (support.anchor[i] == anchor) sum += value(i);
  }
  for (size_t i = 0; i < support.anchor.size(); ++i) {
    if (support.anchor[i] == anchor) value(i) -= sum / count;
  }
}

std::vector<bool> without_anchors(std::vector<bool> wanted, const Support& support) {
  for (const int anchor : support.anchor) wanted[anchor] = false;
  return wanted;
}

void centre_offsets(const Problem& problem, Parameters& parameters) {
  const Names& references = problem.rules.references;
  for (int i = 0; i < std::ssize(parameters.offsets); ++i) {
    const std::string& name = problem.all.satellites[i].name;
    if (problem.support.anchor[i] != i) continue;
    if (std::count(references.begin(), references.end(), name) > 0) continue;
    for (int slot = 0; slot < kSlots; ++slot) {
      centre_group(problem.support, i,
                   [&](size_t j) -> float& { return parameters.offsets[j][slot]; });
    }
  }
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
  const double least = *std::min_element(variances.begin(), variances.end());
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

Fit target_fit(const Problem& problem, const Differences& left) {
  const Constellation& all = problem.all;
  const auto is_usable = [&](int sample) {
    return all.samples[sample].has_target || !problem.support.target[all.samples[sample].satellite];
  };
  const Rows rows = fit_rows(problem, [&](const Pair& pair) {
    return is_comparable(problem, pair) && is_usable(pair.first) && is_usable(pair.second);
  });
  if (rows.pairs.empty()) return fit_nothing;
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

Fit offset_fit(const Problem& problem) {
  const Constellation& all = problem.all;
  const Rows rows = fit_rows(problem, [&](const Pair& pair) { return all.family(pair) >= 0; });
  const std::vector<Zone> zones = offset_zones(problem.rules.offsets_by);
  const Equations equations(all, rows, {kGlobe},
                            {.offset = without_anchors(problem.support.offset, problem.support)});
  std::vector<LeastSquares> solvers;
  solvers.reserve(zones.size());
  for (const Zone& zone : zones)
    solvers.emplace_back(equations.design(), zone_weights(all, rows, zone));
  Zonal area{};
  for (const int pair : rows.pairs) {
    for (int slot = 0; slot < kSlots; ++slot) area[slot] += all.pairs[pair].area[slot];
  }
  return [problem, zones, rows, equations, solvers, area](const Differences& differences,
                                                          Parameters& found) {
    const size_t count = rows.pairs.size();
    const std::vector<double> means = zone_means(problem.all, rows, zones, differences);
    std::vector<Zonal> raw(equations.design()->columns, all_missing());
    for (size_t zone = 0; zone < zones.size(); ++zone) {
      const auto solution = solvers[zone].solve(std::span(means).subspan(zone * count, count));
      for (size_t i = 0; i < raw.size(); ++i) {
        if (solvers[zone].is_determined(i)) zones[zone].fill(raw[i], solution[i]);
      }
    }
    for (int i = 0; i < std::ssize(found.offsets); ++i) {
      if (equations.offset(i) == Equations::kNone) continue;
      Zonal& offset = found.offsets[i];
      offset = smooth_rows(raw[equations.offset(i)], problem.rules.offset_bands);
      fill_gaps(offset);
      if (std::isnan(offset[0])) {
        throw Error("at no latitude does a chain of overlaps tie " + problem.all.describe(i) +
                    " to " + problem.all.describe(problem.support.anchor[i]));
      }
      if (problem.rules.together) restore_means(offset, raw[equations.offset(i)], area);
    }
    centre_offsets(problem, found);
  };
}

// Each pair's differences are regressed on the scene temperature, which gives the difference of
// two factors and its weight. That equals one equation for each pair and row.
Fit scene_fit(const Problem& problem) {
  const Constellation& all = problem.all;
  const Support& support = problem.support;
  Rows rows = fit_rows(problem, [&](const Pair& pair) {
    return all.family(pair) >= 0 && support.scene[all.first_satellite(pair)];
  });
  std::vector<Zonal> regressors(rows.pairs.size());
  for (size_t row = 0; row < rows.pairs.size(); ++row) {
    const Pair& pair = all.pairs[rows.pairs[row]];
    const Zonal& scene = all.scene[all.family(pair)][all.month(pair) % 12];
    double squares = 0;
    for (int slot = 0; slot < kSlots; ++slot) {
      regressors[row][slot] = scene[slot] * pair.area[slot] / cell_area(slot % kRows);
      squares += regressors[row][slot] * scene[slot];
    }
    for (float& value : regressors[row]) value = squares > 0 ? value / squares : 0;
    rows.weights[row] *= squares;
  }
  const Equations equations(all, rows, {kGlobe},
                            {.offset = without_anchors(support.scene, support)});
  const LeastSquares solver(equations.design(), rows.weights);
  return [&support, rows, regressors, equations, solver](const Differences& differences,
                                                         Parameters& found) {
    std::vector<double> slopes(rows.pairs.size());
    for (size_t row = 0; row < slopes.size(); ++row) {
      const Zonal& values = differences[rows.pairs[row]];
      slopes[row] = std::inner_product(values.begin(), values.end(), regressors[row].begin(), 0.0);
    }
    const std::vector<double> solution = solver.solve(slopes);
    for (int i = 0; i < std::ssize(found.scene); ++i) {
      if (equations.offset(i) != Equations::kNone) found.scene[i] = solution[equations.offset(i)];
    }
    for (int i = 0; i < std::ssize(found.scene); ++i) {
      centre_group(support, i, [&](size_t j) -> float& { return found.scene[j]; });
    }
  };
}

}  // namespace mwcdr::merge
