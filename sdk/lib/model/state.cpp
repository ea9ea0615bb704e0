// A model's atmosphere at one time, and what stands in for a surface that it lacks.
#include <cmath>
#include <mwcdr/cells.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/model/state.hpp>
#include <mwcdr/surface.hpp>

namespace mwcdr::model {
namespace {

float half_spacing(const std::vector<double>& degrees) {
  const double spacing =
      degrees.size() < 2 ? 1 : std::abs(std::remainder(degrees[1] - degrees[0], 360));
  return static_cast<float>(std::min(spacing, 3.0) / 2);
}

float carried_down(const rtm::Column& column) {
  for (size_t i = 0; i < column.pressure.size(); ++i) {
    if (column.pressure[i] > column.surface_pressure || std::isnan(column.temperature[i])) continue;
    return column.temperature[i] *
           std::pow(column.surface_pressure / column.pressure[i], kStandardLapseExponent);
  }
  return kMissing;
}

}  // namespace

ModelState::Level& ModelState::level(float pressure, const Levels& of_field, size_t index) {
  Level& found = levels[pressure];
  const bool hybrid = of_field.kind == LevelKind::kHybrid;
  found.a = hybrid ? static_cast<float>(of_field.a[index]) : pressure;
  found.b = hybrid ? static_cast<float>(of_field.b[index]) : 0;
  return found;
}

void ModelState::fill(size_t point, rtm::Column& column) const {
  const auto at = [&](const std::vector<float>& map) {
    return map.empty() ? kMissing : map[point];
  };
  column.pressure.clear();
  column.temperature.clear();
  column.humidity.clear();
  column.surface_pressure = at(surface[kSurfacePressure]);
  for (const auto& [pressure, level] : levels) {
    column.pressure.push_back(level.maps[kPressure].empty()
                                  ? level.a + level.b * column.surface_pressure
                                  : level.maps[kPressure][point]);
    column.temperature.push_back(at(level.maps[kTemperature]));
    column.humidity.push_back(at(level.maps[kHumidity]));
  }
  column.air_temperature = at(surface[kSurfaceAirTemperature]);
  column.skin_temperature = !surface[kSkinTemperature].empty() ? at(surface[kSkinTemperature])
                            : !surface[kSurfaceAirTemperature].empty() ? column.air_temperature
                                                                       : carried_down(column);
  // Land is often masked over the sea, and ice over the land.
  const float land = std::fmax(at(surface[kLandFraction]), 0.0F);
  const float ice = std::fmax(at(surface[kSeaIceFraction]), 0.0F);
  column.land_fraction = land + (1 - land) * ice;
  const float wind = at(surface[kWindSpeed]);
  column.wind = std::isnan(wind) ? rtm::Column().wind : wind;
}

std::vector<float> default_land_fraction(const Context& context, const ModelGrid& grid) {
  const LandMask& mask = land_mask(context);
  const float half_height = half_spacing(grid.latitude);
  const float half_width = half_spacing(grid.longitude);
  std::vector<float> map;
  for (const double north : grid.latitude) {
    for (const double east : grid.longitude) {
      map.push_back(mask.land_fraction(static_cast<float>(std::clamp(north, -90.0, 90.0)),
                                       static_cast<float>(east), half_height, half_width));
    }
  }
  return map;
}

std::vector<float> default_surface_pressure(const Context& context, const ModelGrid& grid) {
  const CellSurface& surface = cell_surface(context);
  std::vector<float> map;
  for (const double latitude : grid.latitude) {
    for (const double longitude : grid.longitude) {
      const auto north = static_cast<float>(std::clamp(latitude, -90.0, 90.0));
      const auto east = static_cast<float>(std::remainder(longitude, 360));
      int32_t cell = 0;
      find_cells({&north, 1}, {&east, 1}, {&cell, 1});
      const float cooled = 1 - 0.0065F * surface.terrain_height[cell] / kStandardTemperature;
      map.push_back(kStandardPressure * std::pow(cooled, 1 / kStandardLapseExponent));
    }
  }
  return map;
}

}  // namespace mwcdr::model
