// The zonal means that a satellite grid may keep beside its maps: by view, and by pentad.
#pragma once

#include <mwcdr/cells.hpp>

namespace mwcdr {

// The steps of the dimension `surface`. A cell is land if half of it is.
enum GridSurface { kOceanSurface, kLowLandSurface, kHighLandSurface, kGridSurfaces };

constexpr GridSurface grid_surface(float land_fraction, float terrain_height_m) {
  constexpr float kHighLand = 1500;  // m; Mears and Wentz 2009, 2b
  if (land_fraction < 0.5F) return kOceanSurface;
  return terrain_height_m < kHighLand ? kLowLandSurface : kHighLandSurface;
}

inline constexpr int kPentadsInMonth = 7;  // the most that overlap one

// Copies, whatever type the grid holds them in. A slot is a view or a pentad, from 0.
struct ZonalMeans {
  ZonalMeans() = default;
  // Every mean is missing and every count 0.
  ZonalMeans(size_t months, size_t slot_count)
      : slots(slot_count), mean(months * surfaces * slots * kRows, kMissing), count(mean.size()) {}

  size_t index(size_t time, size_t surface, size_t slot, size_t row) const {
    return ((time * surfaces + surface) * slots + slot) * kRows + row;
  }
  bool empty() const { return mean.empty(); }

  size_t surfaces = kGridSurfaces;  // a user's own grid may have fewer
  size_t slots = 0;
  std::vector<double> mean;   // K
  std::vector<double> count;  // empty for views if the grid has only their means
};

// For the part of each pentad that lies in the month.
struct PentadMeans : ZonalMeans {
  PentadMeans() = default;
  explicit PentadMeans(const std::vector<int>& months);

  std::vector<double> target_temperature;  // K, like `mean`; missing if the grid has none
  std::vector<int32_t> of_year;            // by time and slot: 1 to 73, or 0 for an unused slot
};

// Empty if the grid has none. They throw BadInput if the variables have other dimensions.
ZonalMeans read_view_means(const Dataset& grid);
PentadMeans read_pentad_means(const Dataset& grid);

void add_view_means(Dataset& grid, const ZonalMeans& views);
void add_pentad_means(Dataset& grid, const PentadMeans& pentads);

}  // namespace mwcdr
