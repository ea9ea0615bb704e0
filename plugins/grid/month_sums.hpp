// The running sums of one satellite-month. Footprints are added one by one, in double precision, so
// the result does not depend on how the scans were divided among files.
#pragma once

#include <array>
#include <cstdint>
#include <mwcdr/cells.hpp>
#include <mwcdr/lanes.hpp>
#include <mwcdr/zonal_means.hpp>
#include <span>
#include <vector>

namespace mwcdr::grid {

inline constexpr int kZones = kGridSurfaces * kRows;

// For each cell, surface * kRows + row.
std::vector<uint8_t> zones_of(std::span<const float> land_fraction,
                              std::span<const float> terrain_height);

// Weighted sums. Sums of target temperature have their own weight, since it may be missing.
struct alignas(32) CellSum {
  double kelvin = 0;
  double diurnal = 0;
  double weight = 0;
  double target = 0;
};

struct CellExtra {
  double weight_without_target = 0;
  double count_less_weight = 0;  // not zero where half scans are tapered
};

struct ZoneSum {
  double count = 0;
  double weight = 0;
  double kelvin = 0;
  double target_weight = 0;
  double target = 0;
};

// One scan's part in a layer. A cell is -1 where the view is not placed.
struct ScanValues {
  std::span<const int32_t> cells;
  float target;          // K; may be missing
  const float* diurnal;  // K for each view; may be null
};

class LayerSums {
 public:
  explicit LayerSums(std::span<const uint8_t> zones) : zones_(zones) {}

  // What is added from now on belongs to this pentad of the month; -1 ends the last one.
  void enter_pentad(int slot);
  // Starts to fetch a cell that a later scan will add to, which has left the cache since the
  // last orbit. Waiting for it is otherwise most of the cost.
  // Unless it is inlined, the compiler drops a function that only prefetches.
  [[gnu::always_inline]] void prefetch(int32_t cell, int branch) const {
    __builtin_prefetch(&cells[branch * kCells + std::max(cell, 0)], 1);
  }
  // Each footprint goes to its own cell. These return whether they added any value.
  bool add_footprints(const ScanValues& scan, const float* kelvin, int branch);
  // The value goes once to each cell that holds a view of that side, with that view's weight.
  bool add_half_scan(const ScanValues& scan, float kelvin, double diurnal, int side,
                     std::span<const float> weights);

  // By branch and cell, and then the spare ones of scatter.hpp.
  std::vector<CellSum> cells = std::vector<CellSum>(2 * kCells + kLanes);
  std::vector<CellExtra> extras = std::vector<CellExtra>(2 * kCells);
  std::vector<ZoneSum> pentads =
      std::vector<ZoneSum>(kPentadsInMonth * kZones);  // by slot and zone

 private:
  std::span<const uint8_t> zones_;
  int slot_ = -1;
  std::array<ZoneSum, kZones> before_slot_{};
};

}  // namespace mwcdr::grid
