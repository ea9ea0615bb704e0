// Both solvers on fits that can be done by hand, with unknowns that the data leave open.
#include <gtest/gtest.h>

#include <cmath>
#include <mwcdr/least_squares.hpp>
#include <mwcdr/normal_equations.hpp>

namespace {

mwcdr::LeastSquares solver(size_t columns, std::vector<double> values,
                           std::vector<double> weights) {
  mwcdr::Matrix design(weights.size(), columns);
  design.values = std::move(values);
  return {std::make_shared<const mwcdr::Matrix>(design), std::move(weights)};
}

TEST(LeastSquares, FitsALineInColumnsOfAnyScale) {
  const auto line = solver(2, {1, 0, 1, 1e9, 1, 2e9, 1, 3e9}, {1, 1, 1, 0});
  const auto solution = line.solve(std::vector<double>{1, 2, 4, NAN});
  EXPECT_NEAR(solution[0], 5.0 / 6, 1e-12);
  EXPECT_NEAR(solution[1] * 1e9, 1.5, 1e-12);
  EXPECT_NEAR(line.covariance(0, 0), 5.0 / 6, 1e-12);
  EXPECT_NEAR(line.covariance(0, 1) * 1e9, -0.5, 1e-12);
}

TEST(LeastSquares, SaysWhatIsNotDeterminedUntilItIsPulled) {
  auto fit = solver(3, {1, -1, 0, 1, -1, 1}, {1, 1});
  EXPECT_EQ(fit.rank(), 2);
  EXPECT_FALSE(fit.is_determined(0));
  EXPECT_TRUE(fit.is_determined(2));
  EXPECT_NEAR(fit.solve(std::vector<double>{2, 5})[2], 3, 1e-12);
  fit.pull_to_zero(std::vector<double>{0, 1, 0});
  EXPECT_TRUE(fit.is_determined(0));
  EXPECT_NEAR(fit.solve(std::vector<double>{2, 5})[0], 2, 1e-12);
}

TEST(NormalEquations, FitsAllTheUnknownsOrTheFirstFew) {
  mwcdr::NormalEquations<3> fit;
  for (const double x : {0, 1, 2, 3}) fit.add({1, x, x * x}, 1 + 2 * x + 3 * x * x);
  const auto parabola = fit.solve().value_or(std::array<double, 3>{});
  for (int power = 0; power < 3; ++power) EXPECT_NEAR(parabola[power], power + 1, 1e-12);
  const auto line = fit.solve(0, 2).value_or(std::array<double, 3>{});
  EXPECT_NEAR(line[0], -2, 1e-12);
  EXPECT_NEAR(line[1], 11, 1e-12);
  EXPECT_EQ(line[2], 0);
}

TEST(NormalEquations, RefusesFunctionsThatAreTooAlikeUntilOneIsPulled) {
  mwcdr::NormalEquations<2> fit;
  EXPECT_FALSE(fit.solve());
  for (const double x : {9, 11}) fit.add({1, x}, x);
  EXPECT_TRUE(fit.solve(0.009));  // 2 of its square of 202 are its own
  EXPECT_FALSE(fit.solve(0.01));
  fit.pull_to_zero(1, 2);
  EXPECT_NEAR(fit.solve(0.01).value_or(std::array<double, 2>{})[1], 0.5, 1e-12);
}

}  // namespace
