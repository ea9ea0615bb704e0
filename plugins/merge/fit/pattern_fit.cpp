// The fit of global factors to the zonal pattern of the differences (Mears and Wentz 2009, 3d):
//
//   first - second = (factor(first) - factor(second)) * basis,  for each pair, row and surface
//
// Each pair is first regressed on the basis, which gives the difference of two factors and its
// weight. That is the same as solving all those equations at once.
#include <numeric>

#include "fit/fits.hpp"

namespace mwcdr::merge {
namespace {

// For each row of the equations. Taking out its mean over each overlap allows for a constant
// between the two satellites, in every slot.
std::vector<Zonal> bases_of(const Model& model, int term, const Rows& rows) {
  const Constellation& constellation = model.constellation();
  std::vector<Zonal> bases;
  std::map<std::pair<int, int>, std::vector<size_t>> overlaps;
  for (const int index : rows.pairs) {
    const Pair& pair = constellation.pairs[index];
    overlaps[{constellation.first_satellite(pair), constellation.second_satellite(pair)}].push_back(
        bases.size());
    bases.push_back(model.basis(term).of_sample(pair.first).profiles[0]);
  }
  if (model.term(term).is_seasonal()) return bases;
  for (const auto& [satellites, own_rows] : overlaps) {
    for (int slot = 0; slot < kSlots; ++slot) {
      double sum = 0;
      double total = 0;
      for (const size_t row : own_rows) {
        const double weight = rows.weights[row] * constellation.pairs[rows.pairs[row]].area[slot];
        sum += weight * bases[row][slot];
        total += weight;
      }
      for (const size_t row : own_rows) bases[row][slot] -= total > 0 ? sum / total : 0;
    }
  }
  return bases;
}

// For each row of the equations, the weights of the slots that give its slope.
std::vector<Zonal> make_regressors(const Model& model, int term, Rows& rows) {
  const std::vector<Zonal> bases = bases_of(model, term, rows);
  std::vector<Zonal> regressors(rows.pairs.size());
  for (size_t row = 0; row < rows.pairs.size(); ++row) {
    const Pair& pair = model.constellation().pairs[rows.pairs[row]];
    const Zonal& basis = bases[row];
    double squares = 0;
    for (int slot = 0; slot < kSlots; ++slot) {
      regressors[row][slot] = basis[slot] * pair.area[slot] / cell_area(slot % kRows);
      squares += regressors[row][slot] * basis[slot];
    }
    for (float& value : regressors[row]) value = squares > 0 ? value / squares : 0;
    rows.weights[row] *= squares;
  }
  return regressors;
}

std::vector<double> slopes_of(const Rows& rows, const std::vector<Zonal>& regressors,
                              const Differences& differences) {
  std::vector<double> slopes(rows.pairs.size());
  for (size_t row = 0; row < slopes.size(); ++row) {
    const Zonal& values = differences[rows.pairs[row]];
    slopes[row] = std::inner_product(values.begin(), values.end(), regressors[row].begin(), 0.0);
  }
  return slopes;
}

}  // namespace

Fit pattern_fit(const Problem& problem, int term, const Differences& residuals) {
  const Model& model = problem.model;
  Rows rows = problem.rules.solving->rows(problem, [&](const Pair& pair) {
    return model.constellation().family(pair) >= 0 && model.basis(term).is_known(pair.first) &&
           model.basis(term).is_known(pair.second) &&
           (problem.is_fitted(term, pair.first) || problem.is_fitted(term, pair.second));
  });
  const std::vector<Zonal> regressors = make_regressors(model, term, rows);
  // A difference of two factors has the form of a difference of two offsets.
  const Equations equations(model, rows, {kGlobe}, {.offset = problem.unknown_groups(term)});
  LeastSquares solver(equations.design(), rows.weights);
  if (solver.rank() > 0) {
    const double variance = fit_variances(solver, rows, slopes_of(rows, regressors, residuals))[0];
    const double pull = prior_weight(model.term(term).design(), 0, kOcean, variance);
    if (pull > 0) solver.pull_to_zero(std::vector<double>(equations.design()->columns, pull));
  }
  return [problem, term, rows, regressors, equations, solver](const Differences& differences,
                                                              Parameters& found) {
    const std::vector<double> solution = solver.solve(slopes_of(rows, regressors, differences));
    for (int i = 0; i < std::ssize(found[term]); ++i) {
      if (equations.offset(i) == Equations::kNone) continue;
      found[term][i].fill(static_cast<float>(solution[equations.offset(i)]));
    }
    fix_relative_level(problem, term, found);
  };
}

}  // namespace mwcdr::merge
