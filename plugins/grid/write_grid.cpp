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

void add_index(Dataset& grid, const char* name, int count, int first, const char* long_name) {
  grid.set_dimension(name, count);
  for (int32_t& index : grid.add<int32_t>(name, {name}, "1", long_name)) index = first++;
}

void add_attributes(Dataset& grid, const GridName& name, const LayerMonth& layer) {
  const Treatment& treatment = layer.treatment;
  grid.set_file_name(fmt::format("{}_{}_{}.nc", name_part(name.platform), name_part(name.layer),
                                 format_month(name.month, "")));
  grid.set_text("title", fmt::format("{} monthly {}, made by mwcdr", name.platform, name.layer));
  grid.set_text("platform", name.platform);
  grid.set_text("instrument", treatment.instrument);
  grid.set_text("layer", name.layer);
  grid.set_text("method", treatment.method);
  grid.set_number("channel", treatment.channel);
  if (!treatment.kind.empty()) grid.set_text("kind", treatment.kind);
  grid.set_text("angle_reference", treatment.angle_reference);
  if (treatment.reference_hour) grid.set_number("reference_hour", *treatment.reference_hour);
  for (const auto& [attribute, texts] : layer.notes) grid.set_text(attribute, join(texts, "\n"));
}

void add_maps(Dataset& grid, const GridName& name, const LayerMonth& layer) {
  add_index(grid, "branch", 2, 0,
            layer.by_half_scans ? "0 left, 1 right" : "0 ascending, 1 descending");
  const Names shape = {"time", "branch", "latitude", "longitude"};
  const auto add = [&](bool wanted, const char* variable, const char* units,
                       const char* long_name) {
    return wanted ? grid.add<float>(variable, shape, units, long_name) : std::span<float>();
  };
  const auto kelvin = grid.add<float>("brightness_temperature", shape, "K", name.layer);
  grid.set_text("standard_name", "toa_brightness_temperature", "brightness_temperature");
  const auto count =
      grid.add<int32_t>("count", shape, "1", layer.by_half_scans ? "half scans" : "footprints");
  const auto target = add(true, "target_temperature", "K", "warm target temperature");
  const auto diurnal = add(layer.treatment.reference_hour.has_value(), "diurnal_adjustment", "K",
                           "mean diurnal adjustment, already added");
  const auto taper =
      add(layer.by_half_scans, "branch_weight", "1", "mean polar taper of the half scans");
  for (int i = 0; i < 2 * kCells; ++i) {
    const CellSum& sum = layer.sums.cells[i];
    const CellExtra& extra = layer.sums.extras[i];
    if (sum.weight == 0) continue;
    kelvin[i] = static_cast<float>(sum.kelvin / sum.weight);
    count[i] = static_cast<int32_t>(std::lround(sum.weight + extra.count_less_weight));
    target[i] = mean_of(sum.target, sum.weight - extra.weight_without_target);
    if (!diurnal.empty()) diurnal[i] = static_cast<float>(sum.diurnal / sum.weight);
    if (!taper.empty()) taper[i] = mean_of(sum.weight, count[i]);
  }
}

void add_view_means(Dataset& grid, const ViewSums& sums) {
  const int views = static_cast<int>(sums.views);
  add_index(grid, "view", views, 1, "view, from the left of the direction of flight");
  const Names shape = {"time", "surface", "view", "latitude"};
  const auto mean = grid.add<float>("view_mean", shape, "K", "zonal mean of the channel");
  const auto count = grid.add<int32_t>("view_count", shape, "1", "footprints");
  for (int zone = 0; zone < kZones; ++zone) {
    for (int view = 0; view < views; ++view) {
      const ViewSums::Sum& sum = sums.sums[zone * views + view];
      const int at = (zone / kRows * views + view) * kRows + zone % kRows;
      mean[at] = mean_of(sum.kelvin, sum.count);
      count[at] = static_cast<int32_t>(sum.count);
    }
  }
}

void add_pentad_means(Dataset& grid, const LayerSums& sums, int month) {
  add_index(grid, "pentad", kPentadSlots, 1, "pentad that overlaps the month");
  const auto number =
      grid.add<int32_t>("pentad_of_year", {"time", "pentad"}, "1", "1 to 73; 0 if unused");
  const int first = pentad_of(start_of_month(month));
  for (int pentad = first; pentad <= pentad_of(start_of_month(month + 1) - 1); ++pentad) {
    number[pentad - first] = pentad + 1;
  }
  const Names shape = {"time", "surface", "pentad", "latitude"};
  const auto mean = grid.add<float>("pentad_mean", shape, "K", "zonal mean of the layer");
  const auto count = grid.add<int32_t>("pentad_count", shape, "1", "values in the mean");
  const auto target =
      grid.add<float>("pentad_target_temperature", shape, "K", "warm target temperature");
  for (int slot = 0; slot < kPentadSlots; ++slot) {
    for (int zone = 0; zone < kZones; ++zone) {
      const ZoneSum& sum = sums.pentads[slot * kZones + zone];
      const int at = (zone / kRows * kPentadSlots + slot) * kRows + zone % kRows;
      mean[at] = mean_of(sum.kelvin, sum.weight);
      count[at] = static_cast<int32_t>(std::lround(sum.count));
      target[at] = mean_of(sum.target, sum.target_weight);
    }
  }
}

}  // namespace

Dataset make_grid(const GridName& name, const LayerMonth& layer, const ViewSums& views,
                  std::span<const float> land_fraction) {
  Dataset grid("grid");
  add_attributes(grid, name, layer);
  add_month_coordinate(grid, {name.month});
  add_cell_coordinates(grid);
  add_maps(grid, name, layer);
  grid.add<float>("equator_crossing_time", {"time"}, "h",
                  "mean local solar time of the northbound crossing")[0] =
      static_cast<float>(layer.crossing.hours());
  std::ranges::copy(
      land_fraction,
      grid.add<float>("land_fraction", {"latitude", "longitude"}, "1", "land fraction").begin());
  add_index(grid, "surface", kSurfaces, 0, "0 ocean, 1 land below 1500 m, 2 higher land");
  add_view_means(grid, views);
  add_pentad_means(grid, layer.sums, name.month);
  return grid;
}

}  // namespace mwcdr::grid
