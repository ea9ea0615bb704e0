// The 2.5 degree grid of satellite grids and records: rows from the south, columns east from 0.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr {

inline constexpr int kRows = 72;
inline constexpr int kColumns = 144;
inline constexpr int kCells = kRows * kColumns;
inline constexpr double kCellDegrees = 2.5;

constexpr double row_latitude(int row) { return -90 + (row + 0.5) * kCellDegrees; }
constexpr double column_longitude(int column) { return (column + 0.5) * kCellDegrees; }
// The share of the globe that one cell of a row covers.
double cell_area(int row);

// Writes row * kColumns + column for each position, or -1 where it is missing or out of range.
// Longitudes may run from -180 to 360. A cell includes its southern and western edges.
void find_cells(std::span<const float> latitude, std::span<const float> longitude,
                std::span<int32_t> cells);

// Adds a dimension and its CF coordinate. `edges` has the two bounds of each step, as from
// cell_edges, and the coordinate is their middle.
void add_axis(Dataset& dataset, const std::string& name, const char* units, const char* axis,
              const std::vector<double>& edges);
std::vector<double> cell_edges(double first, int count, double width = kCellDegrees);
// Adds the dimensions and CF coordinates `latitude` and `longitude`, with bounds.
void add_cell_coordinates(Dataset& dataset);
// Adds the dimension and CF coordinate `time`, in mid-month, with bounds. Like every time in
// memory it is in seconds since 1970. See calendar.hpp for month numbers.
void add_month_coordinate(Dataset& dataset, const std::vector<int>& month_numbers);

}  // namespace mwcdr
