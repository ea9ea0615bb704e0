// Blanks a column's fill values, and refuses a value that is not of the others' kind.
#include "measurements.hpp"

#include <cmath>
#include <mwcdr/maps.hpp>

namespace mwcdr::published {
namespace {

bool is_fill(double value) {
  const double size = std::abs(value);
  return size >= 999 || size == 99 || (size >= 99.9 && size < 100) || value == -9.99 ||
         value == -9.999;
}

}  // namespace

std::vector<double> read_measurements(const DatedTable& table, size_t column) {
  std::vector<double> values(table.rows());
  size_t present = 0;
  size_t kelvin = 0;
  size_t small = 0;
  for (size_t row = 0; row < values.size(); ++row) {
    const double value = table.number(row, column);
    values[row] = is_fill(value) ? kMissing : value;
    if (std::isnan(values[row]) || value == 0) continue;
    ++present;
    kelvin += value >= 150 && value <= 350 ? 1 : 0;
    small += std::abs(value) <= 10 ? 1 : 0;
  }
  const auto nearly_all = [&](size_t count) { return 10 * count > 9 * present; };
  for (size_t row = 0; row < values.size(); ++row) {
    double& value = values[row];
    if (nearly_all(kelvin) && value == 0) value = kMissing;
    if (nearly_all(kelvin) && (value < kLeastKelvin || value > kMostKelvin)) {
      table.refuse(row, column, "a temperature in kelvin, as the others are");
    }
    if (nearly_all(small) && std::abs(value) > kLeastKelvin) {
      table.refuse(row, column, "an anomaly, as the others are");
    }
  }
  return values;
}

}  // namespace mwcdr::published
