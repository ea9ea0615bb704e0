// Land and terrain, from the tables in surface/. Lakes are water; ice shelves are land.
#pragma once

#include <mwcdr/context.hpp>

namespace mwcdr {

// Area means in the cells of cells.hpp: 0 to 1, and metres.
struct CellSurface {
  std::vector<float> land_fraction, terrain_height;
};

const CellSurface& cell_surface(const Context& context);

// One bit for each pixel of a global grid: 2.6 MB at 1/16 degree. Positions are in degrees, and
// longitudes may run from -360 to 720.
class LandMask {
 public:
  // A file laid out like surface/land_mask.nc.
  static LandMask read(const std::string& path);
  // Rows run from the south, and have twice as many columns as there are rows, east from 0. Each
  // starts as water and changes at its share of `shore_columns`.
  LandMask(std::span<const double> shore_counts, std::span<const double> shore_columns);

  // False for a missing or impossible position.
  bool is_land(float latitude, float longitude) const;
  // The share of land among the pixels that a box touches, which is at least one. The box wraps in
  // longitude and stops at the poles. NaN for a missing or impossible position or size.
  float land_fraction(float latitude, float longitude, float half_height, float half_width) const;

 private:
  int row_of(double latitude) const;
  int land_west_of(int row, int column) const;

  int rows_;
  int columns_;
  int words_;  // in a row, with one to spare for the eastern edge
  double pixels_per_degree_;
  std::vector<uint64_t> bits_;
  std::vector<uint16_t> land_before_;  // for each word, in its row
};

// The built-in mask, of 1/16 degree.
const LandMask& land_mask(const Context& context);

}  // namespace mwcdr
