#include <gtest/gtest.h>

#include <cmath>
#include <mwcdr/least_squares.hpp>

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

}  // namespace
