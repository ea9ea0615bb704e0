// A column of clear air, as users have it and on the fixed layers of the fast model.
#pragma once

#include <array>
#include <mwcdr/constants.hpp>
#include <mwcdr/dataset.hpp>

namespace mwcdr::rtm {

struct Column {
  // hPa, from the bottom up. A level under the ground or with no temperature is passed over.
  std::vector<float> pressure{};
  std::vector<float> temperature{};  // K
  std::vector<float> humidity{};     // specific, kg/kg; empty to assume the profile below
  float surface_pressure = kStandardPressure;
  float skin_temperature = kMissing;
  float air_temperature = kMissing;  // at 2 m; if missing, the skin's
  float land_fraction = 1;           // sea ice included
  float wind = 7;                    // m/s at 10 m
  // The assumed humidity, by default that of RSS's weighting functions.
  float surface_relative_humidity = 0.7F;
  float vapour_scale_height = 1.5F;  // km
};

// The US Standard Atmosphere of 1976, over land.
Column standard_atmosphere();

inline constexpr int kLayers = 128;

// From the bottom up: 20 hPa thick from 1100 to 240 hPa, then ever wider steps in ln p.
struct LayerGrid {
  std::array<float, kLayers + 1> edge;
  std::array<float, kLayers> middle;
  std::array<float, kLayers> log_middle;
};
const LayerGrid& layer_grid();

// A column on those layers. Temperature is linear in ln p, and constant above the highest level.
struct Sounding {
  explicit Sounding(const Column& column);

  // False if the surface is missing or absurd, or if no level lies above it.
  bool usable = false;
  int bottom = 0;                          // the layer that holds the surface
  std::array<float, kLayers> thickness{};  // hPa
  std::array<float, kLayers> temperature{};
  std::array<float, kLayers> humidity{};
  // A layer's temperature is `upper_share` of the column's level `upper`, and the rest of `lower`,
  // where -1 stands for the air at the surface.
  std::array<int, kLayers> lower{};
  std::array<int, kLayers> upper{};
  std::array<float, kLayers> upper_share{};
  float skin_temperature;
  float land_fraction;
  float wind;
};

}  // namespace mwcdr::rtm
