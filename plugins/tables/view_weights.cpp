// Solves for weights that sum to 1, by least squares with a penalty on their roughness.
#include "view_weights.hpp"

#include <cmath>
#include <mwcdr/error.hpp>
#include <mwcdr/least_squares.hpp>
#include <numeric>

namespace mwcdr::tables {

// The unknowns are all weights but the last, which is 1 less their sum.
ViewWeights fit_view_weights(std::span<const ViewEquation> equations, double smoothness) {
  const size_t unknowns = equations.front().views.size() - 1;
  const size_t count = equations.size();
  Matrix design(count + unknowns, unknowns);
  std::vector<double> values(design.rows);
  std::vector<double> weights(design.rows, smoothness * smoothness);
  double area = 0;
  for (const ViewEquation& equation : equations) area += equation.area;
  for (size_t row = 0; row < count; ++row) {
    const std::vector<double>& views = equations[row].views;
    for (size_t i = 0; i < unknowns; ++i) design(row, i) = views[i] - views.back();
    values[row] = equations[row].wanted - views.back();
    weights[row] = equations[row].area / area;
  }
  for (size_t i = 0; i < unknowns; ++i) {
    design(count + i, i) = 1;
    if (i + 1 < unknowns) design(count + i, i + 1) = -1;
    ++design(design.rows - 1, i);
  }
  values.back() = 1;

  const LeastSquares solver(std::make_shared<const Matrix>(std::move(design)), weights);
  if (solver.rank() < unknowns) throw Error("the views are too alike to settle their weights");
  ViewWeights result{solver.solve(values), 0};
  const std::vector<double> fitted = solver.predict(result.weights);
  for (size_t row = 0; row < count; ++row) {
    result.rms += weights[row] * (values[row] - fitted[row]) * (values[row] - fitted[row]);
  }
  result.rms = std::sqrt(result.rms);
  result.weights.push_back(1 - std::accumulate(result.weights.begin(), result.weights.end(), 0.0));
  return result;
}

}  // namespace mwcdr::tables
