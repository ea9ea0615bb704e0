// Forms and inverts the scaled normal matrix by SVD, noting which unknowns it determines.
#include <cblas.h>
#define LAPACK_COMPLEX_STRUCTURE
#define HAVE_LAPACK_CONFIG_H
#include <lapacke.h>

#include <cmath>
#include <mutex>
#include <mwcdr/error.hpp>
#include <mwcdr/least_squares.hpp>

namespace mwcdr {
namespace {

constexpr double kSmallestSingularValue = 1e-13;  // of the largest
constexpr double kLargestNullShare = 1e-8;        // of an unknown that is determined

// More threads would change the order of sums, and only slow down matrices as small as these.
void use_one_blas_thread() {
  static std::once_flag once;
  std::call_once(once, [] { openblas_set_num_threads(1); });
}

std::vector<double> multiply(const Matrix& matrix, CBLAS_TRANSPOSE transpose,
                             std::span<const double> vector) {
  std::vector<double> product(transpose == CblasTrans ? matrix.columns : matrix.rows);
  if (matrix.values.empty()) return product;
  cblas_dgemv(CblasRowMajor, transpose, matrix.rows, matrix.columns, 1, matrix.values.data(),
              matrix.columns, vector.data(), 1, 0, product.data(), 1);
  return product;
}

Matrix normal_matrix(Matrix design, std::span<const double> weights) {
  const size_t size = design.columns;
  Matrix normal(size, size);
  if (design.values.empty()) return normal;
  for (size_t row = 0; row < design.rows; ++row) {
    const double scale = std::sqrt(weights[row]);
    for (size_t column = 0; column < size; ++column) design(row, column) *= scale;
  }
  cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, size, design.rows, 1, design.values.data(),
              size, 0, normal.values.data(), size);
  for (size_t i = 0; i < size; ++i) {
    if (!std::isfinite(normal(i, i))) throw Error("a least-squares equation is not finite");
    for (size_t j = 0; j < i; ++j) normal(i, j) = normal(j, i);
  }
  return normal;
}

// Returns the singular values of a symmetric matrix, largest first, and puts the vectors in its
// rows.
std::vector<double> decompose(Matrix& symmetric) {
  const auto size = static_cast<lapack_int>(symmetric.rows);
  std::vector<double> values(size);
  std::vector<double> work(size);
  if (size > 0 && LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'O', 'N', size, size, symmetric.values.data(),
                                 size, values.data(), nullptr, 1, nullptr, 1, work.data()) != 0) {
    throw Error("the singular value decomposition failed");
  }
  return values;
}

}  // namespace

LeastSquares::LeastSquares(std::shared_ptr<const Matrix> design, std::vector<double> weights)
    : design_(std::move(design)), weights_(std::move(weights)), normal_(0, 0), inverse_(0, 0) {
  if (weights_.size() != design_->rows) throw Error("least squares needs a weight for each row");
  use_one_blas_thread();
  normal_ = normal_matrix(*design_, weights_);
  invert(normal_);
}

void LeastSquares::pull_to_zero(std::span<const double> weights) {
  if (weights.size() != normal_.rows) throw Error("least squares needs a pull for each column");
  Matrix normal = normal_;
  for (size_t i = 0; i < normal.rows; ++i) normal(i, i) += weights[i];
  invert(std::move(normal));
}

void LeastSquares::invert(Matrix normal) {
  const size_t size = normal.rows;
  std::vector<double> scale(size);
  for (size_t i = 0; i < size; ++i) scale[i] = normal(i, i) > 0 ? 1 / std::sqrt(normal(i, i)) : 0;
  for (size_t i = 0; i < size; ++i) {
    for (size_t j = 0; j < size; ++j) normal(i, j) *= scale[i] * scale[j];
  }
  const std::vector<double> values = decompose(normal);
  const Matrix& vectors = normal;
  for (rank_ = 0; rank_ < size && values[rank_] > kSmallestSingularValue * values[0];) ++rank_;

  inverse_ = Matrix(size, size);
  determined_.assign(size, false);
  for (size_t i = 0; i < size; ++i) {
    double settled = 0;
    for (size_t k = 0; k < rank_; ++k) {
      settled += vectors(k, i) * vectors(k, i);
      const double factor = scale[i] * vectors(k, i) / values[k];
      for (size_t j = 0; j < size; ++j) inverse_(i, j) += factor * vectors(k, j) * scale[j];
    }
    determined_[i] = settled > 1 - kLargestNullShare;
  }
}

std::vector<double> LeastSquares::solve(std::span<const double> values) const {
  if (values.size() != weights_.size()) throw Error("least squares needs a value for each row");
  std::vector<double> weighted(values.size());
#pragma omp simd
  for (size_t i = 0; i < values.size(); ++i) {
    const double product = weights_[i] * values[i];
    weighted[i] = weights_[i] > 0 ? product : 0;
  }
  return multiply(inverse_, CblasNoTrans, multiply(*design_, CblasTrans, weighted));
}

std::vector<double> LeastSquares::predict(std::span<const double> solution) const {
  if (solution.size() != normal_.rows) throw Error("least squares needs a value for each column");
  return multiply(*design_, CblasNoTrans, solution);
}

}  // namespace mwcdr
