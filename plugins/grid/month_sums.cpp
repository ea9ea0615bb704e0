#include "month_sums.hpp"

#include <cmath>
#include <mwcdr/parallel.hpp>

#include "scatter.hpp"

namespace mwcdr::grid {
namespace {

constexpr int32_t kSpareCells = 2 * kCells;

// Adds four footprints. `shared` has the weight and the target temperature twice.
[[gnu::always_inline]] inline void add_four(const FourSums& kelvin, const FourSums& diurnal,
                                            const FourSums& shared, const Targets<FourSums>& to,
                                            size_t first) {
  const FourSums even = __builtin_shufflevector(kelvin, diurnal, 0, 4, 2, 6);
  const FourSums odd = __builtin_shufflevector(kelvin, diurnal, 1, 5, 3, 7);
  to.add(first, __builtin_shufflevector(even, shared, 0, 1, 6, 7));
  to.add(first + 1, __builtin_shufflevector(odd, shared, 0, 1, 6, 7));
  to.add(first + 2, __builtin_shufflevector(even, shared, 2, 3, 6, 7));
  to.add(first + 3, __builtin_shufflevector(odd, shared, 2, 3, 6, 7));
}

MWCDR_VECTORISED bool sum_footprints(const ScanValues& scan, const float* kelvin, int branch,
                                     CellSum* sums) {
  const double target = std::isnan(scan.target) ? 0 : scan.target;
  const FourSums shared = {1, target, 1, target};
  const float* diurnal = scan.diurnal;
  const std::span<const int32_t> cells = scan.cells;
  IntLanes added{};
  for (size_t view = 0;; view += kLanes) {
    while (view < cells.size() && std::isnan(kelvin[view])) ++view;
    if (view >= cells.size()) return any_of(added);
    const size_t room = cells.size() - view;
    IntLanes cell;
    FloatLanes value;
    FloatLanes adjustment{};
    load_lanes(&cells[view], room, cell);
    load_lanes(kelvin + view, room, value);
    if (diurnal != nullptr) load_lanes(diurnal + view, room, adjustment);
    IntLanes used = cell >= 0;
    unmark_missing(value, room, used);
    added |= used;
    const Targets<FourSums> to(sums, used, cell + branch * kCells, kSpareCells);
    const Widened values(value);
    const Widened adjustments(adjustment);
    add_four(values.low, adjustments.low, shared, to, 0);
    add_four(values.high, adjustments.high, shared, to, 4);
  }
}

// `value` is for a weight of 1. `cells` and `weights` are those of the half scan's views.
MWCDR_VECTORISED bool sum_half_scan(const CellSum& value, bool has_target, int side,
                                    const int32_t* cells, std::span<const float> weights,
                                    CellSum* sums, CellExtra* extras) {
  const FourSums terms = {value.kelvin, value.diurnal, value.weight, value.target};
  IntLanes added{};
  for (size_t view = 0; view < weights.size(); view += kLanes) {
    const size_t room = weights.size() - view;
    IntLanes cell;
    FloatLanes weight;
    load_lanes(cells + view, room, cell);
    load_lanes(&weights[view], room, weight);
    IntLanes used = (cell >= 0) & (weight > 0);
    IntLanes distance = kLaneNumbers + static_cast<int>(view);  // from the earlier view
    const size_t last = view + std::min(room, kLanes) - 1;
    for (size_t earlier = 0; earlier < last; ++earlier, distance -= 1)
      used &= ~((cell == cells[earlier]) & (distance > 0));
    added |= used;
    const Targets<FourSums> to(sums, used, cell + side * kCells, kSpareCells);
#pragma GCC unroll 8
    for (size_t lane = 0; lane < kLanes; ++lane)
      to.add(lane, terms * static_cast<double>(weight[lane]));
    if (has_target && !any_of(used & (weight != 1))) continue;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      if (used[lane] == 0) continue;
      CellExtra& extra = extras[side * kCells + cell[lane]];
      extra.weight_without_target += has_target ? 0 : weight[lane];
      extra.count_less_weight += 1.0 - weight[lane];
    }
  }
  return any_of(added);
}

}  // namespace

std::vector<uint8_t> zones_of(std::span<const float> land_fraction,
                              std::span<const float> terrain_height) {
  std::vector<uint8_t> zones(kCells);
  for (int cell = 0; cell < kCells; ++cell) {
    const int surface = grid_surface(land_fraction[cell], terrain_height[cell]);
    zones[cell] = static_cast<uint8_t>(surface * kRows + cell / kColumns);
  }
  return zones;
}

// A pentad's sums are what the cells gained during it, which costs nothing for each footprint.
void LayerSums::enter_pentad(int slot) {
  if (slot == slot_) return;
  if (slot_ >= 0) {
    std::array<ZoneSum, kZones> now{};
    for (int index = 0; index < 2 * kCells; ++index) {
      const CellSum& cell = cells[index];
      if (cell.weight == 0) continue;
      ZoneSum& zone = now[zones_[index % kCells]];
      zone.count += cell.weight + extras[index].count_less_weight;
      zone.weight += cell.weight;
      zone.kelvin += cell.kelvin;
      zone.target_weight += cell.weight - extras[index].weight_without_target;
      zone.target += cell.target;
    }
    for (int zone = 0; zone < kZones; ++zone) {
      for (const auto sum : {&ZoneSum::count, &ZoneSum::weight, &ZoneSum::kelvin,
                             &ZoneSum::target_weight, &ZoneSum::target}) {
        pentads[slot_ * kZones + zone].*sum += now[zone].*sum - before_slot_[zone].*sum;
      }
    }
    before_slot_ = now;
  }
  slot_ = slot;
}

bool LayerSums::add_footprints(const ScanValues& scan, const float* kelvin, int branch) {
  for (size_t view = 0; std::isnan(scan.target) && view < scan.cells.size(); ++view) {
    if (std::isnan(kelvin[view]) || scan.cells[view] < 0) continue;
    extras[branch * kCells + scan.cells[view]].weight_without_target += 1;
  }
  return sum_footprints(scan, kelvin, branch, cells.data());
}

bool LayerSums::add_half_scan(const ScanValues& scan, float kelvin, double diurnal, int side,
                              std::span<const float> weights) {
  if (std::isnan(kelvin)) return false;
  const bool has_target = !std::isnan(scan.target);
  return sum_half_scan({kelvin, diurnal, 1, has_target ? scan.target : 0}, has_target, side,
                       &scan.cells[side == 0 ? 0 : scan.cells.size() - weights.size()], weights,
                       cells.data(), extras.data());
}

}  // namespace mwcdr::grid
