// The fit of global coefficients to near-global mean differences (Mears and Wentz 2009, 3b):
//
//   mean(first - second) = offset(first) - offset(second) + terms(first) - terms(second)
#include <fmt/core.h>

#include "fit/fits.hpp"

namespace mwcdr::merge {
namespace {

std::vector<LatitudeBand> region_of(const TermDesign& design) {
  const LatitudeBand ocean = LatitudeBand::within(design.latitude, true, false);
  switch (design.surfaces) {
    case MWCDR_SURFACES_OCEAN: return {ocean};
    case MWCDR_SURFACES_APART: return {ocean, LatitudeBand::within(design.latitude, false, true)};
    default: return {LatitudeBand::within(design.latitude)};
  }
}

// One unknown of the equations.
struct Coefficient {
  int column;
  int term;
  int group;
  size_t basis_column;
  LatitudeBand extent;  // the slots that it is for
  int surface;          // of its prior
};

std::vector<Coefficient> list_coefficients(const Model& model, const Equations& equations,
                                           const std::vector<int>& terms,
                                           const std::vector<LatitudeBand>& region) {
  std::vector<Coefficient> list;
  for (const int index : terms) {
    const ModelTerm& term = model.term(index);
    const bool by_bands = term.design().fit == MWCDR_FIT_BANDS;
    for (int band = 0; band < (by_bands ? std::ssize(region) : 1); ++band) {
      const LatitudeBand extent =
          by_bands ? LatitudeBand::within(90, region[band].ocean, region[band].land) : kGlobe;
      for (int group = 0; group < static_cast<int>(term.groups(model.constellation())); ++group) {
        const int first = equations.column(index, group, band);
        for (size_t k = 0; k < term.columns() && first != Equations::kNone; ++k) {
          list.push_back({first + static_cast<int>(k), index, group, k, extent,
                          by_bands && extent.land ? kLand : kOcean});
        }
      }
    }
  }
  return list;
}

// Each part of the region is weighted by its own noise.
LeastSquares weighted_solver(const Model& model, const Rows& rows, const Equations& equations,
                             const std::vector<LatitudeBand>& region,
                             const std::vector<Coefficient>& coefficients,
                             const Differences& residuals) {
  std::vector<double> weights;
  for (const LatitudeBand& band : region) {
    const std::vector<double> own = band_weights(model.constellation(), rows, band);
    weights.insert(weights.end(), own.begin(), own.end());
  }
  const std::vector<double> variances =
      fit_variances(LeastSquares(equations.design(), weights), rows,
                    band_means(model.constellation(), rows, region, residuals));
  double least = kUnknownVariance;
  for (const double variance : variances) least = std::min(least, variance);
  for (size_t i = 0; i < weights.size(); ++i)
    weights[i] *= least / variances[i / rows.pairs.size()];

  std::vector<double> pull(equations.design()->columns);
  for (const Coefficient& each : coefficients) {
    pull[each.column] =
        prior_weight(model.term(each.term).design(), each.basis_column, each.surface, least);
  }
  LeastSquares solver(equations.design(), std::move(weights));
  solver.pull_to_zero(pull);
  return solver;
}

void check_determined(const Model& model, const LeastSquares& solver,
                      const std::vector<Coefficient>& coefficients) {
  for (const Coefficient& each : coefficients) {
    const TermDesign& design = model.term(each.term).design();
    if (design.fit != MWCDR_FIT_MEAN || solver.is_determined(each.column)) continue;
    throw Error(fmt::format("the method's region holds too few data to fit the {} of {}{}{}",
                            design.label, describe_group(model, each.term, each.group),
                            design.remedy.empty() ? "" : ". ", design.remedy));
  }
}

}  // namespace

Fit mean_fit(const Problem& problem, const std::vector<int>& terms, const Differences& residuals) {
  const Model& model = problem.model;
  const Solving& solving = *problem.rules.solving;
  const Rows rows = solving.rows(problem, [&](const Pair& pair) {
    return solving.is_comparable(problem, pair) &&
           std::ranges::all_of(terms, [&](int term) { return problem.has_basis(term, pair); });
  });
  const size_t satellites = model.constellation().satellites.size();
  Unknowns unknowns{.offset = std::vector<bool>(satellites, true)};
  for (const int term : terms) {
    unknowns.terms[term] = problem.unknown_groups(term);
    if (model.term(term).detrends()) unknowns.drift = unknowns.offset;
  }
  const std::vector<LatitudeBand> region = region_of(model.term(terms.front()).design());
  const Equations equations(model, rows, region, unknowns);
  const std::vector<Coefficient> coefficients = list_coefficients(model, equations, terms, region);
  const LeastSquares solver =
      weighted_solver(model, rows, equations, region, coefficients, residuals);
  check_determined(model, solver, coefficients);
  return [problem, terms, region, rows, coefficients, solver](const Differences& differences,
                                                              Parameters& found) {
    const std::vector<double> solution =
        solver.solve(band_means(problem.model.constellation(), rows, region, differences));
    for (const Coefficient& each : coefficients) {
      each.extent.fill(problem.model.coefficients(found, each.term, each.group)[each.basis_column],
                       static_cast<float>(solution[each.column]));
    }
    for (const int term : terms) fix_relative_level(problem, term, found);
  };
}

}  // namespace mwcdr::merge
