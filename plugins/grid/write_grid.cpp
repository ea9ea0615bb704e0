// Divides the sums of a month into the means of a satellite grid.
#include "write_grid.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/file_attributes.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::grid {
namespace {

// Less weight than this is what rounding leaves of none.
float mean_of(double sum, double weight) {
  return weight > 1e-8 ? static_cast<float>(sum / weight) : kMissing;
}

void fill_maps(const CellSums& cells, const GridMaps& maps) {
  const auto& [kelvin, count, target, diurnal, taper] = maps;
  for (int i = 0; i < kBranchCells; ++i) {
    const CellSum& sum = cells.sums[i];
    if (sum.weight == 0) continue;
    kelvin[i] = static_cast<float>(sum.kelvin / sum.weight);
    count[i] = static_cast<int32_t>(std::lround(cells.count(i)));
    target[i] = mean_of(sum.target, cells.target_weight(i));
    if (!diurnal.empty()) diurnal[i] = static_cast<float>(sum.diurnal / sum.weight);
    if (!taper.empty()) taper[i] = mean_of(sum.weight, count[i]);
  }
}

ZonalMeans view_means(const ViewSums& sums) {
  ZonalMeans means(1, sums.views);
  for (size_t band = 0; band < kBands; ++band) {
    for (size_t view = 0; view < sums.views; ++view) {
      const ViewSum& sum = sums.sums[band * sums.views + view];
      const size_t at = means.index(0, band / kRows, view, band % kRows);
      means.mean[at] = mean_of(sum.kelvin, sum.count);
      means.count[at] = sum.count;
    }
  }
  return means;
}

PentadMeans pentad_means(const LayerSums& sums, int month) {
  PentadMeans means({month});
  for (size_t slot = 0; slot < means.slots; ++slot) {
    for (size_t band = 0; band < kBands; ++band) {
      const BandSum& sum = sums.pentads[slot * kBands + band];
      const size_t at = means.index(0, band / kRows, slot, band % kRows);
      means.mean[at] = mean_of(sum.kelvin, sum.weight);
      means.count[at] = std::round(sum.count);
      means.target_temperature[at] = mean_of(sum.target, sum.target_weight);
    }
  }
  return means;
}

}  // namespace

Dataset make_grid(const GridName& name, const LayerMonth& layer, const ViewSums& views,
                  std::span<const float> land_fraction) {
  Dataset grid = make_satellite_grid({name.platform, name.layer, layer.processing, {name.month}});
  grid.set_file_name(fmt::format("{}_{}_{}.nc", name_part(name.platform), name_part(name.layer),
                                 format_month(name.month, "")));
  for (const auto& [attribute, texts] : layer.inherited)
    grid.set_text(attribute, join(texts, "\n"));
  const SatelliteGrid arrays(grid);
  fill_maps(layer.sums.cells, arrays.maps[0]);
  arrays.equator_crossing_time[0] = static_cast<float>(layer.crossing.hours());
  arrays.mean_day[0] = std::round(layer.seconds / layer.scans) / kSecondsPerDay;
  std::ranges::copy(land_fraction, arrays.land_fraction.begin());
  add_view_means(grid, view_means(views));
  add_pentad_means(grid, pentad_means(layer.sums, name.month));
  return grid;
}

}  // namespace mwcdr::grid
