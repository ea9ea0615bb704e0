// The products of the window channels. Temperatures are in K, and NaN is missing.
#pragma once

#include "science/coefficients.hpp"

namespace mwcdr::hydrology {

struct Window {
  double t23, t31, t50;
};

struct PixelA {
  int8_t surface;
  bool at_edge;
  double latitude;
  View view;
  Window kelvin;
  double skin;  // the model's surface temperature
  double wind;  // m/s
};

struct MethodA {
  const Coefficients& tables;
  const Limits& limits;
  const TpwCorrection* correction;  // none for the regression, which needs no model fields
};

// In mm, before any correction or limit.
struct Water {
  double vapour;
  double liquid;
};

// Per cent, before the cut-off. ATBD 3.4.1.
double sea_ice_percent(const Window& kelvin, double mu);
// Inverts Sea::brightness at two frequencies. ATBD 3.4.1.1, which leaves out the factor mu.
Water invert_water(const Coefficients& tables, const PixelA& pixel, double emissivity23,
                   double emissivity31);
// The fit to radiosondes, in two steps: that of MSPPS, and ATBD table 3.
constexpr double first_tpw(double vapour) { return 0.968 * vapour - 1.878; }
double corrected_tpw(const TpwCorrection& correction, const Water& water, double mu);
// Grody et al. 2001.
Water regress_water(const Window& kelvin, double mu);
double land_regression(const Row<7>& terms, const Window& kelvin);
double land_temperature(const Coefficients& tables, const Window& kelvin, double mu);
// K to add to an antenna temperature over ocean; the zenith angle is negative on the left. MSPPS.
double scan_asymmetry(const Row<6>& terms, double signed_zenith);

Retrieved retrieve_a(const PixelA& pixel, const MethodA& method);

}  // namespace mwcdr::hydrology
