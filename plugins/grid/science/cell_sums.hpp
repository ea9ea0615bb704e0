// The definition of gridding: RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.3. A cell's temperature is
//
//   sum of weight x temperature / sum of weight
//
// and so are its diurnal adjustment and target temperature. Values are added one by one in double
// precision, so the result does not depend on how the scans were divided among files.
// `grid:plain` runs these functions; fast/cell_sums.hpp gives the same bits sooner.
#pragma once

#include <cmath>
#include <mwcdr/cells.hpp>
#include <span>
#include <vector>

namespace mwcdr::grid {

// Of a footprint or a half scan, in K.
struct Observation {
  double kelvin;
  double diurnal;  // the adjustment that `kelvin` includes
  double target;   // may be missing
};

// Sums of weight, and of weight times each part of an Observation.
struct alignas(32) CellSum {
  double kelvin = 0;
  double diurnal = 0;
  double weight = 0;
  double target = 0;
};

// Sums that few observations change, and that are kept apart so that a CellSum stays small.
struct RareSum {
  double weight_without_target = 0;
  double count_less_weight = 0;  // not zero where half scans are tapered
};

inline constexpr int kBranchCells = 2 * kCells;
// Sums after the real ones, which nobody reads, and to which fast/ sends what it must leave out.
inline constexpr int kSpareSums = 8;

// By branch and cell.
struct CellSums {
  void add(int branch, int cell, const Observation& seen, double weight);

  double count(int i) const { return sums[i].weight + rare[i].count_less_weight; }
  double target_weight(int i) const { return sums[i].weight - rare[i].weight_without_target; }

  std::vector<CellSum> sums = std::vector<CellSum>(kBranchCells + kSpareSums);
  std::vector<RareSum> rare = std::vector<RareSum>(kBranchCells);
};

// One layer of a swath. Arrays are by scan and view unless they say otherwise.
struct LayerSwath {
  bool by_half_scans() const { return !view_weights.empty(); }
  float target_of(size_t scan) const { return target.empty() ? kMissing : target[scan]; }
  // The left and the right half of a scan.
  std::array<Observation, 2> halves_of(size_t scan) const;
  size_t first_view_of(int side) const { return side == 0 ? 0 : views - view_weights.size(); }

  size_t views;
  std::span<const int32_t> cells;     // -1 where a view has no place
  std::span<const int8_t> ascending;  // by scan: 1, 0, or -1 for unknown
  std::span<const float> kelvin;      // for half scans, by scan and side
  std::span<const float> target;      // K, by scan; may be empty
  std::span<const float> diurnal;     // K; may be empty
  // Only for half scans.
  std::span<const double> view_weights;  // from the edge inward
  std::span<const float> taper;
};

// Adds one scan, and returns whether it gave any value.
// A footprint goes to its own cell with weight 1, in branch 0 if ascending and 1 if descending.
// A half scan goes once to each cell that holds one of its views, with the taper of the leftmost
// view there, in branch 0 if left and 1 if right.
bool add_scan(const LayerSwath& layer, size_t scan, CellSums& cells);

struct alignas(16) ViewSum {
  double kelvin = 0;
  double count = 0;
};

// Adds each footprint to the sum that `places` gives for it, unless that is -1.
// `sums` ends in kSpareSums more.
void add_views(std::span<const int32_t> places, std::span<const float> kelvin,
               std::span<ViewSum> sums);

}  // namespace mwcdr::grid
