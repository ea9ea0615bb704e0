// The built-in atmosphere: approximate zonal means for each month, over ocean and over land.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/rtm/column.hpp>

namespace mwcdr::rtm {

// Months count from 0, and rows are those of cells.hpp.
class Climatology {
 public:
  static Climatology read(const std::string& path);

  // With its share of sea ice.
  Column ocean(int month, int row) const;
  Column land(int month, int row, float height_m) const;
  // The daily cycle of the lower stratosphere in K: cosine and sine of 24 h, then of 12 h.
  std::span<const float> tide(int month, int row) const;

 private:
  Column column(int month, int row, int surface, float height_m) const;

  std::vector<float> pressure_;
  std::vector<float> temperature_;
  std::vector<float> surface_excess_;
  std::vector<float> sea_ice_;
  std::vector<float> sea_level_pressure_;
  std::vector<float> tide_;
};

const Climatology& find_climatology(const Context& context);

// A zone of an adjustment table: the cells of one row that have about the same share and height of
// land.
struct SurfaceZone {
  int row;
  float land_fraction;
  float land_height;  // m
};
using Zone = SurfaceZone;  // an earlier name

struct SurfaceZones {
  std::vector<SurfaceZone> zones;
  std::vector<int32_t> zone_of_cell;
};

// About 600 zones, from the built-in land mask and terrain.
SurfaceZones find_surface_zones(const Context& context);

}  // namespace mwcdr::rtm
