// Linear least squares in a few unknowns, summed one equation at a time so that none need be kept.
//
// It does without LAPACK, unlike least_squares.hpp. OpenBLAS maps 128 MB for each calling thread,
// and under a memory limit waits for it for ever, which a step that streams orbits cannot afford.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

namespace mwcdr {

template <size_t kUnknowns>
class NormalEquations {
 public:
  using Vector = std::array<double, kUnknowns>;

  // The equation: the sum of each unknown times its basis function = value.
  void add(const Vector& basis, double value) {
    for (size_t row = 0; row < kUnknowns; ++row) {
      for (size_t column = 0; column < kUnknowns; ++column)
        rows_[row][column] += basis[row] * basis[column];
      rows_[row].back() += basis[row] * value;
    }
  }

  // Adds the equation "unknown = 0" with this weight.
  void pull_to_zero(size_t unknown, double weight) { rows_[unknown][unknown] += weight; }

  // Fits the first `count` unknowns, and leaves the others 0. There is no solution unless each
  // basis function has more than `least_share` of its square that those before it cannot mimic.
  std::optional<Vector> solve(double least_share = 0, size_t count = kUnknowns) const {
    auto rows = rows_;
    for (size_t pivot = 0; pivot < count; ++pivot) {  // Gauss-Jordan elimination
      if (!(rows[pivot][pivot] > least_share * rows_[pivot][pivot])) return std::nullopt;
      for (size_t row = 0; row < count; ++row) {
        const double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
        for (size_t column = 0; column <= kUnknowns; ++column)
          rows[row][column] -= factor * rows[pivot][column];
      }
    }
    Vector solution{};
    for (size_t row = 0; row < count; ++row) solution[row] = rows[row].back() / rows[row][row];
    return solution;
  }

 private:
  std::array<std::array<double, kUnknowns + 1>, kUnknowns> rows_{};  // each with its right side
};

}  // namespace mwcdr
