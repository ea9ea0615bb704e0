// What the kinds of fit share: noise, priors, and the level of relative terms.
#include "fit/fits.hpp"

#include <cmath>

namespace mwcdr::merge {

std::vector<double> fit_variances(const LeastSquares& fit, const Rows& rows,
                                  std::span<const double> values) {
  constexpr double kRoundingVariance = 1e-8;  // K^2
  std::vector<double> variances = residual_variances(fit, rows, values);
  for (double& variance : variances) {
    variance = std::isnan(variance) ? kUnknownVariance : std::max(variance, kRoundingVariance);
  }
  return variances;
}

double prior_weight(const TermDesign& design, size_t column, int surface, double variance) {
  const double prior = design.prior[2 * column + surface];
  return design.pull * design.pull + variance / (prior * prior);
}

void fix_relative_level(const Problem& problem, int index, Parameters& parameters) {
  const ModelTerm& term = problem.model.term(index);
  if (!term.is_relative()) return;
  std::map<int, std::vector<int>> chains;  // by anchor
  for (int i = 0; i < std::ssize(problem.support.anchor); ++i) {
    chains[problem.support.anchor[i]].push_back(i);
  }
  for (const auto& [anchor, members] : chains) {
    const std::string& name = problem.model.constellation().satellites[anchor].name;
    if (term.is_offsets() && std::ranges::count(problem.rules.references, name) > 0) continue;
    if (!problem.is_fitted_throughout(index, anchor)) continue;
    for (size_t k = 0; k < term.columns(); ++k) {
      std::array<double, kSlots> sum{};
      for (const int i : members) {
        const Zonal& values = problem.model.coefficients(parameters, index, i)[k];
        for (int slot = 0; slot < kSlots; ++slot) sum[slot] += values[slot];
      }
      for (const int i : members) {
        Zonal& values = problem.model.coefficients(parameters, index, i)[k];
        for (int slot = 0; slot < kSlots; ++slot) values[slot] -= sum[slot] / members.size();
      }
    }
  }
}

}  // namespace mwcdr::merge
