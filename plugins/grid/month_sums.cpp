#include "month_sums.hpp"

#include <cmath>
#include <mwcdr/parallel.hpp>

namespace mwcdr::grid {
namespace {

constexpr float kHighLand = 1500;  // m; Mears and Wentz 2009, 2b

MWCDR_VECTORISED int sum_footprints(const ScanValues& scan, const float* kelvin, CellSum* sums) {
  using Four = double __attribute__((vector_size(32), may_alias));
  const double target = std::isnan(scan.target) ? 0 : scan.target;
  const float* diurnal = scan.diurnal;
  const std::span<const int32_t> cells = scan.cells;
  int added = 0;
  for (size_t view = 0; view < cells.size(); ++view) {
    if (std::isnan(kelvin[view]) || cells[view] < 0) continue;
    *reinterpret_cast<Four*>(&sums[cells[view]]) +=
        Four{1, kelvin[view], target, diurnal != nullptr ? diurnal[view] : 0};
    ++added;
  }
  return added;
}

}  // namespace

std::vector<uint8_t> zones_of(std::span<const float> land_fraction,
                              std::span<const float> terrain_height) {
  std::vector<uint8_t> zones(kCells);
  for (int cell = 0; cell < kCells; ++cell) {
    const int surface = land_fraction[cell] < 0.5F ? 0 : terrain_height[cell] < kHighLand ? 1 : 2;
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

int LayerSums::add_footprints(const ScanValues& scan, const float* kelvin, int branch) {
  for (size_t view = 0; std::isnan(scan.target) && view < scan.cells.size(); ++view) {
    if (std::isnan(kelvin[view]) || scan.cells[view] < 0) continue;
    extras[branch * kCells + scan.cells[view]].weight_without_target += 1;
  }
  return sum_footprints(scan, kelvin, &cells[branch * kCells]);
}

int LayerSums::add_half_scan(const ScanValues& scan, float kelvin, double diurnal, int side,
                             std::span<const float> weights) {
  if (std::isnan(kelvin)) return 0;
  const size_t views = scan.cells.size();
  const int32_t* first = &scan.cells[side == 0 ? 0 : views - weights.size()];
  int added = 0;
  for (size_t view = 0; view < weights.size(); ++view) {
    const int32_t cell = first[view];
    const double weight = weights[view];
    if (cell < 0 || !(weight > 0) || (view > 0 && cell == first[view - 1]) ||
        std::find(first, first + view, cell) != first + view) {
      continue;
    }
    const int index = side * kCells + cell;
    CellSum& sum = cells[index];
    sum.weight += weight;
    sum.kelvin += weight * kelvin;
    sum.diurnal += weight * diurnal;
    if (std::isnan(scan.target)) {
      extras[index].weight_without_target += weight;
    } else {
      sum.target += weight * scan.target;
    }
    if (weight != 1) extras[index].count_less_weight += 1 - weight;
    ++added;
  }
  return added;
}

void ViewSums::find_places(std::span<const int32_t> cells, std::span<const uint8_t> zones,
                           int32_t* places) {
  const auto views = static_cast<int32_t>(cells.size());
  for (int32_t view = 0; view < views; ++view) {
    if (cells[view] >= 0) places[view] = zones[cells[view]] * views + view;
  }
}

void ViewSums::add(std::span<const int32_t> places, std::span<const float> kelvin) {
  using Two = double __attribute__((vector_size(16), may_alias));
  Two* all = reinterpret_cast<Two*>(sums.data());
  for (size_t i = 0; i < places.size(); ++i) {
    if (!std::isnan(kelvin[i])) all[places[i]] += Two{1, kelvin[i]};
  }
}

}  // namespace mwcdr::grid
