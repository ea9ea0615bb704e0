// Lays out a satellite grid's means by view and by pentad, and reads them back.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/zonal_means.hpp>

#include "index_axis.hpp"

namespace mwcdr {
namespace {

const Names kViewAxes = {"time", "surface", "view", "latitude"};
const Names kPentadAxes = {"time", "surface", "pentad", "latitude"};
const Names kSlotAxes = {"time", "pentad"};

std::vector<double> numbers_by(const Dataset& grid, const char* name, const Names& axes) {
  const Array variable = grid.variable(name);
  if (variable.dimension_names() == axes) return variable.numbers();
  throw BadInput(fmt::format("{} must have the dimensions ({})", name, join(axes)));
}

void read_means(const Dataset& grid, const char* mean, const Names& axes, ZonalMeans& means) {
  means.mean = numbers_by(grid, mean, axes);
  if (grid.dimension("latitude") != kRows)
    throw BadInput(fmt::format("{} must have {} latitudes", mean, kRows));
  means.surfaces = grid.dimension(axes[1]);
  means.slots = grid.dimension(axes[2]);
}

template <class T, class From>
void add_copy(Dataset& grid, const char* name, const Names& axes, const char* units,
              const char* long_name, const std::vector<From>& values) {
  const std::span<T> stored = grid.add<T>(name, axes, units, long_name);
  if (stored.size() != values.size())
    throw Error(fmt::format("{} needs {} values, not {}", name, stored.size(), values.size()));
  std::ranges::transform(values, stored.begin(), [](From value) { return static_cast<T>(value); });
}

void add_surface_axis(Dataset& grid, const ZonalMeans& means) {
  if (grid.has("surface")) return;
  add_index_axis(grid, "surface", means.surfaces, 0, "0 ocean, 1 land below 1500 m, 2 higher land");
}

}  // namespace

PentadMeans::PentadMeans(const std::vector<int>& months)
    : ZonalMeans(months.size(), kPentadsInMonth),
      target_temperature(mean),
      of_year(months.size() * slots) {
  for (size_t time = 0; time < months.size(); ++time) {
    const int first = pentad_of(start_of_month(months[time]));
    const int last = pentad_of(start_of_month(months[time] + 1) - 1);
    for (int pentad = first; pentad <= last; ++pentad)
      of_year[time * slots + pentad - first] = pentad + 1;
  }
}

ZonalMeans read_view_means(const Dataset& grid) {
  ZonalMeans views;
  if (!grid.has(names::kViewMean)) return views;
  read_means(grid, names::kViewMean, kViewAxes, views);
  if (grid.has(names::kViewCount)) views.count = numbers_by(grid, names::kViewCount, kViewAxes);
  return views;
}

PentadMeans read_pentad_means(const Dataset& grid) {
  PentadMeans pentads;
  if (!grid.has(names::kPentadMean)) return pentads;
  read_means(grid, names::kPentadMean, kPentadAxes, pentads);
  pentads.count = numbers_by(grid, names::kPentadCount, kPentadAxes);
  pentads.target_temperature = grid.has(names::kPentadTargetTemperature)
                                   ? numbers_by(grid, names::kPentadTargetTemperature, kPentadAxes)
                                   : std::vector<double>(pentads.mean.size(), kMissing);
  for (const double number : numbers_by(grid, names::kPentadOfYear, kSlotAxes))
    pentads.of_year.push_back(number >= 1 && number <= 73 ? static_cast<int32_t>(number) : 0);
  return pentads;
}

void add_view_means(Dataset& grid, const ZonalMeans& views) {
  add_surface_axis(grid, views);
  add_index_axis(grid, "view", views.slots, 1, "view, from the left of the direction of flight");
  add_copy<float>(grid, names::kViewMean, kViewAxes, "K", "zonal mean of the channel", views.mean);
  add_copy<int32_t>(grid, names::kViewCount, kViewAxes, "1", "footprints", views.count);
}

void add_pentad_means(Dataset& grid, const PentadMeans& pentads) {
  add_surface_axis(grid, pentads);
  add_index_axis(grid, "pentad", pentads.slots, 1, "pentad that overlaps the month");
  add_copy<int32_t>(grid, names::kPentadOfYear, kSlotAxes, "1", "1 to 73; 0 if unused",
                    pentads.of_year);
  add_copy<float>(grid, names::kPentadMean, kPentadAxes, "K", "zonal mean of the layer",
                  pentads.mean);
  add_copy<int32_t>(grid, names::kPentadCount, kPentadAxes, "1", "values in the mean",
                    pentads.count);
  add_copy<float>(grid, names::kPentadTargetTemperature, kPentadAxes, "K",
                  "warm target temperature", pentads.target_temperature);
}

}  // namespace mwcdr
