// Finds the cell of a position, and adds the coordinates of cells and months to a dataset.
#include <array>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/swath.hpp>

namespace mwcdr {

double cell_area(int row) {
  static const auto areas = [] {
    std::array<double, kRows> table{};
    for (int i = 0; i < kRows; ++i) {
      table[i] = std::cos(row_latitude(i) * kPi / 180) * std::sin(kPi / kRows / 2) / kColumns;
    }
    return table;
  }();
  return areas[row];
}

void add_axis(Dataset& dataset, const std::string& name, const char* units, const char* axis,
              const std::vector<double>& edges) {
  dataset.set_dimension(name, edges.size() / 2);
  dataset.set_dimension("bounds", 2);
  const std::span<double> centres = dataset.add<double>(name, {name}, units);
  for (size_t i = 0; i < centres.size(); ++i) centres[i] = (edges[2 * i] + edges[2 * i + 1]) / 2;
  dataset.set_text("standard_name", name, name);
  dataset.set_text("axis", axis, name);
  dataset.set_text("bounds", name + "_bounds", name);
  std::copy(edges.begin(), edges.end(),
            dataset.add<double>(name + "_bounds", {name, "bounds"}).begin());
}

std::vector<double> cell_edges(double first, int count, double width) {
  std::vector<double> edges;
  for (int i = 0; i < count; ++i) {
    edges.insert(edges.end(), {first + i * width, first + (i + 1) * width});
  }
  return edges;
}

// Whole half degrees are exact in single precision, so no position is rounded across an edge.
MWCDR_VECTORISED void find_cells(std::span<const float> latitude, std::span<const float> longitude,
                                 std::span<int32_t> cells) {
  constexpr float kPerHalfDegree = 0.5 / kCellDegrees;
  const size_t count = cells.size();
#pragma omp simd
  for (size_t i = 0; i < count; ++i) {
    const float north = latitude[i];
    const float east = longitude[i];
    const bool known = (std::abs(north) <= 90) & (east >= -180) & (east <= 360);
    const float up = std::floor(2 * (known ? north : 0)) + 180.5F;
    const float along = std::floor(2 * (known ? east : 0)) + 720.5F;
    int row = static_cast<int>(up * kPerHalfDegree);
    int column = static_cast<int>(along * kPerHalfDegree);
    row = row < kRows ? row : kRows - 1;
    column -= column >= kColumns ? kColumns : 0;
    column -= column >= kColumns ? kColumns : 0;
    cells[i] = known ? row * kColumns + column : -1;
  }
}

void add_cell_coordinates(Dataset& dataset) {
  add_axis(dataset, "latitude", "degrees_north", "Y", cell_edges(-90, kRows));
  add_axis(dataset, "longitude", "degrees_east", "X", cell_edges(0, kColumns));
}

void add_month_coordinate(Dataset& dataset, const std::vector<int>& month_numbers) {
  std::vector<double> edges;
  for (const int month : month_numbers) {
    edges.insert(edges.end(), {start_of_month(month), start_of_month(month + 1)});
  }
  add_axis(dataset, "time", kTimeUnits, "T", edges);
  dataset.set_text("calendar", "standard", "time");
}

}  // namespace mwcdr
