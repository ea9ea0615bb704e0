// Adds scans to their cells with vector instructions. docs/speed.md has what each trick gains.
#include "fast/cell_sums.hpp"

#include <mwcdr/parallel.hpp>

#include "fast/scatter.hpp"

namespace mwcdr::grid::fast {
namespace {

using ToCells = Destinations<CellSum, FourSums>;
using ToViews = Destinations<ViewSum, TwoSums>;
static_assert(kSpareSums >= kLanes);

// Starts to fetch the cells of a later scan, which have left the cache since the last orbit.
// Unless it is inlined, the compiler drops a function that only prefetches.
[[gnu::always_inline]] inline void prefetch_cells(const LayerSwath& layer, size_t scan,
                                                  const CellSum* sums) {
  constexpr size_t kScansAhead = 6;
  scan += kScansAhead;
  if (scan >= layer.ascending.size()) return;
  const size_t row = scan * layer.views;
  const auto fetch = [&](size_t view, int branch) __attribute__((always_inline)) {
    __builtin_prefetch(&sums[branch * kCells + std::max(layer.cells[row + view], 0)], 1);
  };
  // A cell is about three views wide and five scans long, so the views can take turns.
  if (layer.by_half_scans()) {
    for (size_t view = scan % 4; view < layer.view_weights.size(); view += 4) {
      fetch(view, 0);
      fetch(layer.views - 1 - view, 1);
    }
  } else {
    for (size_t view = 2 * (scan % 3); view < layer.views; view += 6) {
      if (!std::isnan(layer.kelvin[row + view])) fetch(view, layer.ascending[scan] == 0 ? 1 : 0);
    }
  }
}

// Adds four footprints. `shared` has the weight and the target temperature twice.
[[gnu::always_inline]] inline void add_four(const FourSums& kelvin, const FourSums& diurnal,
                                            const FourSums& shared, const ToCells& to,
                                            size_t first) {
  const FourSums even = __builtin_shufflevector(kelvin, diurnal, 0, 4, 2, 6);
  const FourSums odd = __builtin_shufflevector(kelvin, diurnal, 1, 5, 3, 7);
  to.add(first, __builtin_shufflevector(even, shared, 0, 1, 6, 7));
  to.add(first + 1, __builtin_shufflevector(odd, shared, 0, 1, 6, 7));
  to.add(first + 2, __builtin_shufflevector(even, shared, 2, 3, 6, 7));
  to.add(first + 3, __builtin_shufflevector(odd, shared, 2, 3, 6, 7));
}

// For a scan that has a direction and a target temperature.
MWCDR_VECTORISED bool sum_footprints(const LayerSwath& layer, size_t scan, CellSum* sums) {
  const size_t views = layer.views;
  const int32_t* cells = &layer.cells[scan * views];
  const float* kelvin = &layer.kelvin[scan * views];
  const float* diurnal = layer.diurnal.empty() ? nullptr : &layer.diurnal[scan * views];
  const int first_cell = (1 - layer.ascending[scan]) * kCells;
  const FourSums shared = {1, layer.target[scan], 1, layer.target[scan]};
  IntLanes added{};
  for (size_t view = 0;; view += kLanes) {
    while (view < views && std::isnan(kelvin[view])) ++view;
    if (view >= views) return any_of(added);
    const size_t room = views - view;
    IntLanes cell;
    FloatLanes value;
    FloatLanes adjustment{};
    load_lanes(cells + view, room, cell);
    load_lanes(kelvin + view, room, value);
    if (diurnal != nullptr) load_lanes(diurnal + view, room, adjustment);
    IntLanes used = cell >= 0;
    unmark_missing(value, room, used);
    added |= used;
    const ToCells to(sums, used, cell + first_cell, kBranchCells);
    const Widened values(value);
    const Widened adjustments(adjustment);
    add_four(values.low, adjustments.low, shared, to, 0);
    add_four(values.high, adjustments.high, shared, to, 4);
  }
}

// For a half scan that has a value and a target temperature.
MWCDR_VECTORISED bool sum_half_scan(const LayerSwath& layer, size_t scan, int side,
                                    const Observation& half, CellSums& sums) {
  const size_t first = scan * layer.views + layer.first_view_of(side);
  const size_t views = layer.view_weights.size();
  const int32_t* cells = &layer.cells[first];
  const FourSums terms = {half.kelvin, half.diurnal, 1, half.target};
  IntLanes added{};
  for (size_t view = 0; view < views; view += kLanes) {
    const size_t room = views - view;
    IntLanes cell;
    FloatLanes weight;
    load_lanes(cells + view, room, cell);
    load_lanes(&layer.taper[first + view], room, weight);
    IntLanes used = (cell >= 0) & (weight > 0);
    IntLanes distance = kLaneNumbers + static_cast<int>(view);  // from the earlier view
    const size_t last = view + std::min(room, kLanes) - 1;
    for (size_t earlier = 0; earlier < last; ++earlier, distance -= 1)
      used &= ~((cell == cells[earlier]) & (distance > 0));
    added |= used;
    const ToCells to(sums.sums.data(), used, cell + side * kCells, kBranchCells);
    for (size_t lane = 0; lane < kLanes; ++lane)
      to.add(lane, terms * static_cast<double>(weight[lane]));
    if (!any_of(used & (weight != 1))) continue;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      if (used[lane] != 0)
        sums.rare[side * kCells + cell[lane]].count_less_weight += 1.0 - weight[lane];
    }
  }
  return any_of(added);
}

[[gnu::always_inline]] inline void add_four_views(const FourSums& kelvin, const ToViews& to,
                                                  size_t first) {
  const FourSums even = __builtin_shufflevector(kelvin, FourSums{} + 1, 0, 4, 2, 6);
  const FourSums odd = __builtin_shufflevector(kelvin, FourSums{} + 1, 1, 5, 3, 7);
  to.add(first, __builtin_shufflevector(even, even, 0, 1));
  to.add(first + 1, __builtin_shufflevector(odd, odd, 0, 1));
  to.add(first + 2, __builtin_shufflevector(even, even, 2, 3));
  to.add(first + 3, __builtin_shufflevector(odd, odd, 2, 3));
}

MWCDR_VECTORISED void sum_views(std::span<const int32_t> places, const float* kelvin,
                                std::span<ViewSum> sums) {
  const auto spare = static_cast<int32_t>(sums.size() - kSpareSums);
  for (size_t done = 0; done < places.size(); done += kLanes) {
    const size_t room = places.size() - done;
    IntLanes place;
    FloatLanes value;
    load_lanes(&places[done], room, place);
    load_lanes(kelvin + done, room, value);
    IntLanes used = place >= 0;
    unmark_missing(value, room, used);
    const ToViews to(sums.data(), used, place, spare);
    const Widened values(value);
    add_four_views(values.low, to, 0);
    add_four_views(values.high, to, 4);
  }
}

}  // namespace

bool add_scan(const LayerSwath& layer, size_t scan, CellSums& cells) {
  prefetch_cells(layer, scan, cells.sums.data());
  if (std::isnan(layer.target_of(scan))) return grid::add_scan(layer, scan, cells);
  if (!layer.by_half_scans())
    return layer.ascending[scan] >= 0 && sum_footprints(layer, scan, cells.sums.data());
  const std::array<Observation, 2> halves = layer.halves_of(scan);
  bool added = false;
  for (int side = 0; side < 2; ++side) {
    if (!std::isnan(halves[side].kelvin))
      added |= sum_half_scan(layer, scan, side, halves[side], cells);
  }
  return added;
}

void add_views(std::span<const int32_t> places, std::span<const float> kelvin,
               std::span<ViewSum> sums) {
  sum_views(places, kelvin.data(), sums);
}

}  // namespace mwcdr::grid::fast
