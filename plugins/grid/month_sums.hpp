// The running sums of one satellite-month: by cell, and by latitude band for each pentad and view.
#pragma once

#include <array>
#include <mwcdr/zonal_means.hpp>

#include "science/cell_sums.hpp"

namespace mwcdr::grid {

// A band is the cells of one surface in one row: surface * kRows + row.
inline constexpr int kBands = kGridSurfaces * kRows;

// The band of each cell.
std::vector<uint8_t> bands_of(std::span<const float> land_fraction,
                              std::span<const float> terrain_height);

struct BandSum {
  double count = 0;
  double weight = 0;
  double kelvin = 0;
  double target_weight = 0;
  double target = 0;
};

// A pentad's sums are what the cells gained during it, which costs nothing for each footprint.
class LayerSums {
 public:
  explicit LayerSums(std::span<const uint8_t> bands) : bands_(bands) {}

  // What is added from now on belongs to this pentad of the month; -1 ends the last one.
  void enter_pentad(int slot) {
    if (slot != slot_) close_pentad(std::exchange(slot_, slot));
  }

  CellSums cells;
  std::vector<BandSum> pentads = std::vector<BandSum>(kPentadsInMonth * kBands);  // by slot, band

 private:
  void close_pentad(int slot);

  std::span<const uint8_t> bands_;
  int slot_ = -1;
  std::array<BandSum, kBands> before_slot_{};
};

// Those of one channel, or sum of channels.
struct ViewSums {
  explicit ViewSums(size_t view_count) : views(view_count), sums(kBands * views + kSpareSums) {}

  // The index in `sums` for each footprint of a swath; -1 where its cell is.
  static std::vector<int32_t> find_places(std::span<const int32_t> cells, size_t views,
                                          std::span<const uint8_t> bands);
  bool empty() const;

  size_t views;
  std::vector<ViewSum> sums;  // by band and view
};

}  // namespace mwcdr::grid
