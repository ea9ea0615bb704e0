// Puts a column's temperature and humidity on the model's layers; and the standard atmosphere.
#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/rtm/column.hpp>
#include <mwcdr/rtm/physics.hpp>

namespace mwcdr::rtm {
namespace {

constexpr float kKmPerKelvin = 0.029271F;  // the scale height of dry air, R / g
constexpr float kDriest = 3e-6F;           // kg/kg, as in the stratosphere

using LogPressures = std::array<float, kLayers>;

void interpolate_temperature(const Column& column, float air, const LogPressures& heights,
                             Sounding& sounding) {
  struct Node {
    int level;
    float log_pressure;
    float temperature;
  };
  Node low{-1, std::log(column.surface_pressure), air};
  int layer = sounding.bottom;
  const auto fill = [&](const Node& high, float share) {
    sounding.lower[layer] = low.level;
    sounding.upper[layer] = high.level;
    sounding.upper_share[layer] = share;
    sounding.temperature[layer] = low.temperature + share * (high.temperature - low.temperature);
  };
  for (int level = 0; level < std::ssize(column.pressure); ++level) {
    const Node high{level, std::log(column.pressure[level]), column.temperature[level]};
    if (!(high.log_pressure < low.log_pressure) || std::isnan(high.temperature)) continue;
    const float per_log = 1 / (low.log_pressure - high.log_pressure);
    for (; layer < kLayers && heights[layer] >= high.log_pressure; ++layer) {
      fill(high, (low.log_pressure - heights[layer]) * per_log);
    }
    low = high;
  }
  for (; layer < kLayers; ++layer) fill(low, 0);
  sounding.usable = low.level >= 0;
}

// Vapour pressure falls off exponentially with height from `humidity` at the bottom of `layer`.
void extend_humidity(const Column& column, int layer, float humidity, float log_pressure,
                     const LogPressures& heights, Sounding& sounding) {
  for (; layer < kLayers; ++layer) {
    if (humidity > kDriest) {
      const float exponent =
          kKmPerKelvin * sounding.temperature[layer] / column.vapour_scale_height - 1;
      humidity *= std::exp(exponent * (heights[layer] - log_pressure));
      log_pressure = heights[layer];
    }
    sounding.humidity[layer] = std::max(humidity, kDriest);
  }
}

// ln q is linear in ln p, and constant below the lowest level.
void interpolate_humidity(const Column& column, float air, const LogPressures& heights,
                          Sounding& sounding) {
  int layer = sounding.bottom;
  float low_pressure = std::log(column.surface_pressure);
  float low = kMissing;
  for (size_t level = 0; level < column.humidity.size(); ++level) {
    const float high_pressure = std::log(column.pressure[level]);
    if (!(high_pressure < low_pressure) || std::isnan(column.humidity[level])) continue;
    const float high = std::log(std::max(column.humidity[level], 1e-7F));
    const float slope = std::isnan(low) ? 0 : (high - low) / (high_pressure - low_pressure);
    for (; layer < kLayers && heights[layer] >= high_pressure; ++layer) {
      sounding.humidity[layer] = std::exp(high + slope * (heights[layer] - high_pressure));
    }
    low = high;
    low_pressure = high_pressure;
  }
  float start = std::exp(low);
  if (std::isnan(low)) {
    const double vapour = column.surface_relative_humidity * saturation_pressure(air);
    start = static_cast<float>(0.622 * vapour / (column.surface_pressure - 0.378 * vapour));
  }
  extend_humidity(column, layer, start, low_pressure, heights, sounding);
}

}  // namespace

Column standard_atmosphere() {
  Column column{.pressure = {226.321F, 54.7489F, 8.68019F, 1.10906F, 0.669389F, 0.0395642F},
                .temperature = {216.65F, 216.65F, 228.65F, 270.65F, 270.65F, 214.65F},
                .skin_temperature = kStandardTemperature};
  // At a constant lapse rate T goes as a power of p, so the troposphere needs levels of its own.
  for (int pressure = 250; pressure <= 1000; pressure += 25) {
    column.pressure.insert(column.pressure.begin(), static_cast<float>(pressure));
    column.temperature.insert(
        column.temperature.begin(),
        kStandardTemperature * std::pow(pressure / kStandardPressure, kStandardLapseExponent));
  }
  return column;
}

const LayerGrid& layer_grid() {
  static const LayerGrid grid = [] {
    LayerGrid made{};
    double edge = 1100;
    for (float& value : made.edge) {
      value = static_cast<float>(edge);
      const double log_step = edge > 10 ? 0.07 : edge > 0.1 ? 0.15 : 0.3;
      edge = edge > 240 ? edge - 20 : edge * std::exp(-log_step);
    }
    for (int layer = 0; layer < kLayers; ++layer) {
      made.middle[layer] = (made.edge[layer] + made.edge[layer + 1]) / 2;
      made.log_middle[layer] = std::log(made.middle[layer]);
    }
    return made;
  }();
  return grid;
}

Sounding::Sounding(const Column& column)
    : skin_temperature(column.skin_temperature),
      land_fraction(std::clamp(column.land_fraction, 0.0F, 1.0F)),
      wind(column.wind) {
  if (column.temperature.size() != column.pressure.size() ||
      (!column.humidity.empty() && column.humidity.size() != column.pressure.size())) {
    throw Error("a column needs one temperature and humidity for each pressure");
  }
  const float surface = column.surface_pressure;
  if (!(surface > 250 && surface < 1200 && skin_temperature > 100 && skin_temperature < 400))
    return;

  const LayerGrid& grid = layer_grid();
  while (grid.edge[bottom + 1] >= surface) ++bottom;
  for (int layer = bottom; layer < kLayers; ++layer) {
    thickness[layer] = (layer == bottom ? surface : grid.edge[layer]) - grid.edge[layer + 1];
  }
  LogPressures heights = grid.log_middle;
  heights[bottom] = std::log(surface - thickness[bottom] / 2);
  const float air = std::isnan(column.air_temperature) ? skin_temperature : column.air_temperature;
  interpolate_temperature(column, air, heights, *this);
  interpolate_humidity(column, air, heights, *this);
}

}  // namespace mwcdr::rtm
