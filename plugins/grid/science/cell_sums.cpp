// Adds footprints and half scans to their cells, one at a time.
#include "science/cell_sums.hpp"

#include "science/layer_values.hpp"

namespace mwcdr::grid {
namespace {

bool add_footprints(const LayerSwath& layer, size_t scan, CellSums& cells) {
  if (layer.ascending[scan] < 0) return false;
  bool added = false;
  for (size_t i = scan * layer.views; i < (scan + 1) * layer.views; ++i) {
    if (layer.cells[i] < 0 || std::isnan(layer.kelvin[i])) continue;
    const double diurnal = layer.diurnal.empty() ? 0 : layer.diurnal[i];
    cells.add(1 - layer.ascending[scan], layer.cells[i],
              {layer.kelvin[i], diurnal, layer.target_of(scan)}, 1);
    added = true;
  }
  return added;
}

bool add_half_scans(const LayerSwath& layer, size_t scan, CellSums& cells) {
  const std::array<Observation, 2> halves = layer.halves_of(scan);
  bool added = false;
  for (int side = 0; side < 2; ++side) {
    if (std::isnan(halves[side].kelvin)) continue;
    const size_t first = scan * layer.views + layer.first_view_of(side);
    for (size_t i = first; i < first + layer.view_weights.size(); ++i) {
      const int32_t cell = layer.cells[i];
      const bool is_repeat = std::ranges::count(layer.cells.subspan(first, i - first), cell) > 0;
      if (cell < 0 || is_repeat || !(layer.taper[i] > 0)) continue;
      cells.add(side, cell, halves[side], layer.taper[i]);
      added = true;
    }
  }
  return added;
}

}  // namespace

void CellSums::add(int branch, int cell, const Observation& seen, double weight) {
  const int i = branch * kCells + cell;
  sums[i].kelvin += weight * seen.kelvin;
  sums[i].diurnal += weight * seen.diurnal;
  sums[i].weight += weight;
  if (std::isnan(seen.target)) {
    rare[i].weight_without_target += weight;
  } else {
    sums[i].target += weight * seen.target;
  }
  if (weight != 1) rare[i].count_less_weight += 1 - weight;
}

std::array<Observation, 2> LayerSwath::halves_of(size_t scan) const {
  std::array<double, 2> added{};
  if (!diurnal.empty()) added = half_scans(diurnal.subspan(scan * views, views), view_weights);
  return {{{kelvin[2 * scan], added[0], target_of(scan)},
           {kelvin[2 * scan + 1], added[1], target_of(scan)}}};
}

bool add_scan(const LayerSwath& layer, size_t scan, CellSums& cells) {
  return layer.by_half_scans() ? add_half_scans(layer, scan, cells)
                               : add_footprints(layer, scan, cells);
}

void add_views(std::span<const int32_t> places, std::span<const float> kelvin,
               std::span<ViewSum> sums) {
  for (size_t i = 0; i < places.size(); ++i) {
    if (places[i] < 0 || std::isnan(kelvin[i])) continue;
    sums[places[i]].kelvin += kelvin[i];
    sums[places[i]].count += 1;
  }
}

}  // namespace mwcdr::grid
