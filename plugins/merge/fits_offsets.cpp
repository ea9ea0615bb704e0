// Offsets and scene factors: the fits that only differences between satellites settle.
#include <cmath>
#include <numeric>

#include "fits.hpp"

namespace mwcdr::merge {
namespace {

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

}  // namespace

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
