// Gathers the sums of cells and footprints into latitude bands.
#include "month_sums.hpp"

namespace mwcdr::grid {

std::vector<uint8_t> bands_of(std::span<const float> land_fraction,
                              std::span<const float> terrain_height) {
  std::vector<uint8_t> bands(kCells);
  for (int cell = 0; cell < kCells; ++cell) {
    const int surface = grid_surface(land_fraction[cell], terrain_height[cell]);
    bands[cell] = static_cast<uint8_t>(surface * kRows + cell / kColumns);
  }
  return bands;
}

void LayerSums::close_pentad(int slot) {
  if (slot < 0) return;
  std::array<BandSum, kBands> now{};
  for (int i = 0; i < kBranchCells; ++i) {
    const CellSum& cell = cells.sums[i];
    if (cell.weight == 0) continue;
    BandSum& band = now[bands_[i % kCells]];
    band.count += cells.count(i);
    band.weight += cell.weight;
    band.kelvin += cell.kelvin;
    band.target_weight += cells.target_weight(i);
    band.target += cell.target;
  }
  for (int band = 0; band < kBands; ++band) {
    for (const auto sum : {&BandSum::count, &BandSum::weight, &BandSum::kelvin,
                           &BandSum::target_weight, &BandSum::target}) {
      pentads[slot * kBands + band].*sum += now[band].*sum - before_slot_[band].*sum;
    }
  }
  before_slot_ = now;
}

std::vector<int32_t> ViewSums::find_places(std::span<const int32_t> cells, size_t views,
                                           std::span<const uint8_t> bands) {
  std::vector<int32_t> places(cells.size());
  const auto width = static_cast<int32_t>(views);
  for (size_t row = 0; row < cells.size(); row += views) {
    const int32_t* cell = &cells[row];
    int32_t* place = &places[row];
    for (int32_t view = 0; view < width; ++view)
      place[view] = cell[view] >= 0 ? bands[cell[view]] * width + view : -1;
  }
  return places;
}

bool ViewSums::empty() const {
  return std::ranges::none_of(std::span(sums).first(kBands * views),
                              [](const ViewSum& sum) { return sum.count > 0; });
}

}  // namespace mwcdr::grid
