// The products of the humidity sounder, with the window channels of its partner. Temperatures are
// in K, and NaN is missing, so that any test on a missing input fails.
#pragma once

#include "science/stage_a.hpp"

namespace mwcdr::hydrology {

// What stage A knows of the larger footprint that holds this one.
struct Partner {
  int8_t surface;
  double mu;
  Window kelvin;
  double t53_limb;  // from limb_corrected_53
  double t89;
  Stored tpw, clw, sea_ice;
};

// Offset and slope, over ocean and over land and coast, that give the AMSU-B channels.
struct Conversion {
  Matrix<2, 2> t150 = {{{0, 1}, {0, 1}}};
  Matrix<2, 2> t176 = {{{0, 1}, {0, 1}}};
};

struct Humidity {
  double t89, t150, t182, t180, t176;
};

struct PixelB {
  int8_t surface;
  double latitude;
  double longitude;  // -180 to 180
  double zenith;     // degrees
  Humidity kelvin;
  Partner partner;
  double skin;       // the model's surface temperature
  double wind;       // m/s
  double model_tpw;  // mm
};

struct MethodB {
  const Coefficients& tables;
  const Limits& limits;
  Conversion conversion{};
  bool coast_rain = false;
  bool rain_adjust = false;
  bool rain_monotonic = false;
};

// At 89 and 150 GHz.
struct Pair {
  double at89, at150;
};

// Before any limit.
struct Ice {
  double path = 0;      // kg/m2
  double diameter = 0;  // mm
};

// MSPPS; the ATBD uses these without defining them.
double limb_corrected_53(double t52, double t53, double mu);
Humidity converted(const Humidity& kelvin, const Conversion& conversion, int8_t surface);
int convective_index(double t182, double t180, double t176);

// snow.cpp. These take a pixel whose temperatures are converted, as do those below.
Stored snow_cover(const PixelB& pixel);
double snow_water_cm(const PixelB& pixel);
Stored snow_water(const PixelB& pixel, Stored cover, const MethodB& method);
// The rain rate that says whether it snows, where `rain` is the code for snow or frozen ground.
Stored detect_snowfall(const PixelB& pixel, Stored rain);

// ice.cpp
// The water vapour that cloud_base assumes over ocean; NaN if there is none.
double assumed_vapour(const PixelB& pixel);
Pair cloud_base(const PixelB& pixel, const Coefficients& tables);
Pair cloud_top(const PixelB& pixel, const Coefficients& tables);
double particle_diameter(double scattering_ratio);
double normalised_scattering(double diameter);
Ice retrieve_ice(const PixelB& pixel, const Pair& top, const Coefficients& tables);
// Replaces the path along coasts. True if it is then above zero.
bool replace_coastal_ice(const PixelB& pixel, const Pair& top, Ice& ice);
// The code that both ice products take, or 0.
Stored ice_screen(const PixelB& pixel, const Pair& top, const Ice& ice, const Retrieved& so_far);

// rain.cpp
double rain_curve(double ice_path, int convective_index, bool monotonic);
Stored rain_rate(const PixelB& pixel, const Retrieved& so_far, bool coastal_ice,
                 const MethodB& method);
// In mm/h. Where it is not above zero, rain is left as it is.
double adjustment_width(const RainAdjustment& table, const PixelB& pixel);
// `unconverted_t176` is the instrument's own.
Stored adjust_rain(const PixelB& pixel, double unconverted_t176, Stored rain,
                   const MethodB& method);
// The upper limit of rain rate once it is adjusted.
inline constexpr double kAdjustedRainLimit = 40;

// Takes the temperatures as the instrument gives them.
Retrieved retrieve_b(PixelB pixel, const MethodB& method);

}  // namespace mwcdr::hydrology
