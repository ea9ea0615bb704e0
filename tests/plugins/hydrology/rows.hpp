// The rows of a table of expected values, and the project's own coefficients.
#pragma once

#include <mwcdr/table.hpp>

#include "samples.hpp"
#include "science/sea.hpp"
#include "science/stage_b.hpp"

namespace mwcdr::hydrology {

struct Case {
  double operator[](const char* column) const { return table.number(row, column); }
  const std::string& text(const char* column) const { return table.text(row, column); }
  Stored stored(const char* column) const { return static_cast<Stored>((*this)[column]); }
  int8_t surface(const char* column) const { return static_cast<int8_t>((*this)[column]); }
  // To 1e-6, relative or near zero absolute. An empty cell was not reached.
  void expect(const char* column, double value) const {
    const double wanted = (*this)[column];
    if (std::isnan(wanted)) return;
    EXPECT_NEAR(value, wanted, 1e-6 * std::max(1.0, std::abs(wanted)))
        << column << ", " << table.where(row);
  }

  const Table& table;
  size_t row;
};

// Returns the number of rows.
template <class Check>
size_t for_each_case(const std::string& name, const Check& check) {
  const Table table = Table::read(sample_path(name));
  for (size_t row = 0; row < table.rows(); ++row) check(Case{table, row});
  return table.rows();
}

struct Tables {
  Tables() { read_limits("products/hydrology/limits.toml", limits); }

  Conversion conversion(bool is_mhs) const {
    if (!is_mhs) return {};
    return {read_matrix<2, 2>(mhs["conversion"]["t150"]),
            read_matrix<2, 2>(mhs["conversion"]["t176"])};
  }

  Coefficients coefficients = Coefficients::read("products/hydrology/coefficients.toml");
  std::map<std::string, Asymmetry> asymmetries =
      read_asymmetries("products/hydrology/asymmetry.csv");
  Settings mhs = Settings::read("products/hydrology/MHS.toml");
  Limits limits{};
};

inline bool is_edge(double fov) { return fov <= 2 || fov >= 29; }

}  // namespace mwcdr::hydrology
