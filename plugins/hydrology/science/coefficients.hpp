// The tables of products/hydrology, where each has its source. Errors in reading are BadInput.
#pragma once

#include <map>
#include <mwcdr/error.hpp>
#include <mwcdr/settings.hpp>

#include "science/products.hpp"

namespace mwcdr::hydrology {

template <size_t N>
using Row = std::array<double, N>;
template <size_t Rows, size_t N>
using Matrix = std::array<Row<N>, Rows>;

template <size_t N>
Row<N> read_row(const Settings& entry) {
  const std::vector<double> values = entry.numbers();
  if (values.size() != N)
    throw BadInput(entry.where() + ": expected " + std::to_string(N) + " numbers");
  Row<N> row{};
  std::copy(values.begin(), values.end(), row.begin());
  return row;
}

template <size_t Rows, size_t N>
Matrix<Rows, N> read_matrix(const Settings& entry) {
  if (entry.items().size() != Rows)
    throw BadInput(entry.where() + ": expected " + std::to_string(Rows) + " rows");
  Matrix<Rows, N> matrix{};
  for (size_t i = 0; i < Rows; ++i) matrix[i] = read_row<N>(entry.items()[i]);
  return matrix;
}

// Zenith optical depth = vapour V + liquid L + oxygen(Ts), with V and L in mm.
struct Absorption {
  double frequency;  // GHz
  double vapour;
  double liquid;
  Row<2> oxygen;
};

using TpwCorrection = Matrix<3, 6>;

struct RainAdjustment {
  Matrix<2, 6> mode;
  Matrix<2, 6> width;
  Row<5> area;
  Row<4> land_fill;
  Matrix<4, 2> ocean_fill;
};

struct Coefficients {
  static Coefficients read(const std::string& path);

  Absorption at23, at31, at89, at150;
  std::map<std::string, TpwCorrection> tpw_corrections;
  Row<7> land_temperature;
  Matrix<3, 7> land_emissivity;
  Matrix<6, 3> top89, top150;
  std::vector<Row<4>> permanent_snow;
  RainAdjustment rain;
};

// Sets the limits that the file gives.
void read_limits(const std::string& path, Limits& limits);

// By node (ascending, descending) and channel (23.8, 31.4, 50.3 GHz).
using Asymmetry = std::array<Matrix<3, 6>, 2>;
std::map<std::string, Asymmetry> read_asymmetries(const std::string& path);

}  // namespace mwcdr::hydrology
