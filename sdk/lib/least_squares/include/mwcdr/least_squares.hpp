// Weighted linear least squares in double precision, on LAPACKE and one OpenBLAS thread.
#pragma once

#include <memory>
#include <span>
#include <vector>

namespace mwcdr {

// Stored row by row; zero at first.
struct Matrix {
  Matrix(size_t row_count, size_t column_count)
      : rows(row_count), columns(column_count), values(row_count * column_count) {}
  double& operator()(size_t row, size_t column) { return values[row * columns + column]; }
  double operator()(size_t row, size_t column) const { return values[row * columns + column]; }

  size_t rows;
  size_t columns;
  std::vector<double> values;
};

// Factorises once, by SVD of the normal matrix scaled to a unit diagonal, and then solves for any
// number of right-hand sides, on any thread. That suits many equations in few unknowns. Columns
// that are independent by less than about one part in a million count as dependent.
class LeastSquares {
 public:
  // One weight for each row: the inverse of its variance, in any unit. Zero leaves the row out.
  LeastSquares(std::shared_ptr<const Matrix> design, std::vector<double> weights);

  // Adds the equation "unknown = 0" with this weight for each column, in place of any earlier pull.
  void pull_to_zero(std::span<const double> weights);

  // Unknowns that are not determined get arbitrary values which fit: ask is_determined.
  std::vector<double> solve(std::span<const double> values) const;
  // The design times a solution.
  std::vector<double> predict(std::span<const double> solution) const;

  size_t rank() const { return rank_; }
  bool is_determined(size_t column) const { return determined_[column]; }
  // Of two determined unknowns, if a row of weight 1 has variance 1.
  double covariance(size_t first, size_t second) const { return inverse_(first, second); }
  const std::vector<double>& weights() const { return weights_; }

 private:
  void invert(Matrix normal);

  std::shared_ptr<const Matrix> design_;
  std::vector<double> weights_;
  Matrix normal_;
  Matrix inverse_;
  std::vector<bool> determined_;
  size_t rank_ = 0;
};

}  // namespace mwcdr
