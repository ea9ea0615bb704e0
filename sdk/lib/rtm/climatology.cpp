// Columns of the built-in atmosphere over ocean and land, and the zones of cells that share one.
#include <cmath>
#include <mwcdr/cells.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/rtm/climatology.hpp>
#include <mwcdr/surface.hpp>
#include <tuple>

namespace mwcdr::rtm {
namespace {

// Linear in ln p, and constant beyond the ends.
float temperature_at(const Column& column, float pressure) {
  size_t upper = 1;
  while (upper + 1 < column.pressure.size() && column.pressure[upper] > pressure) ++upper;
  const float share = std::log(pressure / column.pressure[upper - 1]) /
                      std::log(column.pressure[upper] / column.pressure[upper - 1]);
  return std::lerp(column.temperature[upper - 1], column.temperature[upper],
                   std::clamp(share, 0.0F, 1.0F));
}

}  // namespace

Climatology Climatology::read(const std::string& path) {
  const NetcdfFile file(path);
  const auto values = [&](const std::string& name, const std::vector<size_t>& shape) {
    if (file.shape(name) != shape) throw BadInput(name + " has the wrong shape");
    return file.floats(name);
  };
  Climatology read;
  read.pressure_ = file.floats("pressure");
  if (read.pressure_.size() < 2) throw BadInput("pressure needs at least two levels");
  read.temperature_ = values("air_temperature", {12, kRows, 2, read.pressure_.size()});
  read.surface_excess_ = values("surface_excess", {12, kRows, 2});
  read.sea_ice_ = values("sea_ice_fraction", {12, kRows});
  read.sea_level_pressure_ = values("sea_level_pressure", {kRows});
  read.tide_ = values("tide", {12, kRows, 4});
  return read;
}

Column Climatology::column(int month, int row, int surface, float height_m) const {
  const size_t index = (month * kRows + row) * 2 + surface;
  const float* first = &temperature_[index * pressure_.size()];
  // Moister than RSS's standard: 45 mm of vapour over the tropical ocean.
  Column made{.pressure = pressure_,
              .temperature = {first, first + pressure_.size()},
              .surface_relative_humidity = 0.8F,
              .vapour_scale_height = 2.2F};
  const float sea_level = sea_level_pressure_[row];
  const float mean_temperature = temperature_at(made, sea_level * std::exp(-height_m / 16000));
  made.surface_pressure = sea_level * std::exp(-height_m / (29.271F * mean_temperature));
  made.skin_temperature = temperature_at(made, made.surface_pressure) + surface_excess_[index];
  made.air_temperature = made.skin_temperature;
  return made;
}

Column Climatology::ocean(int month, int row) const {
  Column made = column(month, row, 0, 0);
  made.land_fraction = sea_ice_[month * kRows + row];
  return made;
}

Column Climatology::land(int month, int row, float height_m) const {
  Column made = column(month, row, 1, height_m);
  made.surface_relative_humidity = 0.6F;
  return made;
}

std::span<const float> Climatology::tide(int month, int row) const {
  return std::span(tide_).subspan((month * kRows + row) * 4, 4);
}

const Climatology& find_climatology(const Context& context) {
  return context.table("atmosphere/climatology.nc", Climatology::read);
}

SurfaceZones find_surface_zones(const Context& context) {
  const CellSurface& surface = cell_surface(context);
  SurfaceZones found;
  std::map<std::tuple<int, long, long>, int32_t> numbers;
  std::vector<int> members;
  for (int cell = 0; cell < kCells; ++cell) {
    const float land = surface.land_fraction[cell];
    const float height = std::max(surface.terrain_height[cell], 0.0F);
    const std::tuple kind(cell / kColumns, std::lround(3 * land), std::lround(height / 700));
    const auto [entry, is_new] = numbers.emplace(kind, std::ssize(numbers));
    if (is_new) {
      found.zones.push_back({cell / kColumns, 0, 0});
      members.push_back(0);
    }
    found.zone_of_cell.push_back(entry->second);
    found.zones[entry->second].land_fraction += land;
    found.zones[entry->second].land_height += height;
    ++members[entry->second];
  }
  for (size_t i = 0; i < members.size(); ++i) {
    SurfaceZone& zone = found.zones[i];
    zone.land_height = zone.land_fraction > 0 ? zone.land_height / zone.land_fraction : 0;
    zone.land_fraction /= static_cast<float>(members[i]);
  }
  return found;
}

}  // namespace mwcdr::rtm
