// Retrieves sea ice, water vapour, cloud liquid, and land temperature and emissivity in one pixel.
#include "science/stage_a.hpp"

#include "science/sea.hpp"

namespace mwcdr::hydrology {
namespace {

constexpr double kIceLatitude = 50;

Stored sea_ice(const PixelA& pixel, const Limits& limits) {
  if (std::abs(pixel.latitude) < kIceLatitude) return 0;
  if (pixel.at_edge) return kIndeterminate;
  const double percent = sea_ice_percent(pixel.kelvin, pixel.view.mu);
  return limits.pack(kSice, percent < 30 ? 0 : percent);
}

// The code that both water products take, or 0 if they can be retrieved. MSPPS.
Stored water_screen(const PixelA& pixel, Stored ice, bool physical) {
  const Window& t = pixel.kelvin;
  if (ice > 0) return kSeaIce;
  if (std::abs(pixel.latitude) > kIceLatitude) {
    if (std::isnan(t.t50)) return kNoInput;
    if (2.85 + 0.020 * t.t23 - 0.028 * t.t50 > 0.2) return kSeaIce;
  }
  const double warmest = std::max(t.t23, t.t31);
  if (!physical) return warmest > 284 ? kIndeterminate : 0;
  if (std::isnan(pixel.skin + pixel.wind)) return kNoInput;
  return warmest >= pixel.skin ? kIndeterminate : 0;
}

void retrieve_water(const PixelA& pixel, const MethodA& method, Retrieved& out) {
  const bool physical = method.correction != nullptr;
  out[kTpw] = out[kClw] = water_screen(pixel, out[kSice], physical);
  if (out[kTpw] != 0) return;
  Water water{};
  if (physical) {
    const Sea sea(pixel.view, pixel.skin, pixel.wind);
    water = invert_water(method.tables, pixel, sea.emissivity(method.tables.at23.frequency),
                         sea.emissivity(method.tables.at31.frequency));
  } else {
    water = regress_water(pixel.kelvin, pixel.view.mu);
  }
  const double first = physical ? first_tpw(water.vapour) : 0.942 * water.vapour - 2.17;
  if (first < 0) {
    out[kTpw] = out[kClw] = kBelowLimit;
    return;
  }
  out[kClw] = method.limits.pack(kClw, water.liquid < 0 ? 0 : water.liquid);
  out[kTpw] = method.limits.pack(
      kTpw, physical ? corrected_tpw(*method.correction, water, pixel.view.mu) : first);
}

}  // namespace

double sea_ice_percent(const Window& t, double mu) {
  const double emissivity =
      1.84 - 0.723 * mu - 0.00088 * t.t23 + (0.0066 + 0.0029 * mu) * t.t31 - 0.00926 * t.t50;
  const double water = polynomial<3>({0.1824, 0.9048, -0.6221}, mu);
  const double gradient = t.t23 - t.t31;
  const double ice = gradient < 5 ? 0.93 : gradient <= 10 ? 0.87 : 0.83;
  return 100 * (emissivity - water) / (ice - water);
}

Water invert_water(const Coefficients& tables, const PixelA& pixel, double emissivity23,
                   double emissivity31) {
  const auto water_depth = [&](const Absorption& absorption, double kelvin, double emissivity) {
    return -pixel.view.mu / 2 * std::log((pixel.skin - kelvin) / (pixel.skin * (1 - emissivity))) -
           polynomial(absorption.oxygen, pixel.skin);
  };
  const Absorption& a = tables.at23;
  const Absorption& b = tables.at31;
  const double depth23 = water_depth(a, pixel.kelvin.t23, emissivity23);
  const double depth31 = water_depth(b, pixel.kelvin.t31, emissivity31);
  const double determinant = a.vapour * b.liquid - b.vapour * a.liquid;
  return {(b.liquid * depth23 - a.liquid * depth31) / determinant,
          (a.vapour * depth31 - b.vapour * depth23) / determinant};
}

double corrected_tpw(const TpwCorrection& correction, const Water& water, double mu) {
  const Row<6>& a = correction[water.liquid < 0.2 ? 0 : water.liquid < 0.8 ? 1 : 2];
  const double first = first_tpw(water.vapour);
  const double shifted = first + a[0] * mu * mu + a[1] * mu + a[2];
  return shifted > 0 ? a[3] * std::log(shifted) + a[4] * shifted + a[5] : first;
}

Water regress_water(const Window& t, double mu) {
  const double x = std::log(285 - t.t23);
  const double y = std::log(285 - t.t31);
  return {mu * (247.92 - (69.235 - 44.177 * mu) * mu - 116.27 * x + 73.409 * y),
          mu * (8.240 - (2.622 - 1.846 * mu) * mu + 0.754 * x - 2.265 * y)};
}

double land_regression(const Row<7>& b, const Window& t) {
  return b[0] + (b[1] + b[2] * t.t23) * t.t23 + (b[3] + b[4] * t.t31) * t.t31 +
         (b[5] + b[6] * t.t50) * t.t50;
}

double land_temperature(const Coefficients& tables, const Window& kelvin, double mu) {
  return land_regression(tables.land_temperature, kelvin) - 15 * (mu - 0.54);
}

double scan_asymmetry(const Row<6>& c, double signed_zenith) {
  const double distance = (signed_zenith - c[1]) / c[2];
  return c[0] * std::exp(-distance * distance / 2) +
         polynomial<3>({c[3], c[4], c[5]}, signed_zenith);
}

Retrieved retrieve_a(const PixelA& pixel, const MethodA& method) {
  Retrieved out;
  if (pixel.surface < kOcean || pixel.surface > kCoast ||
      std::isnan(pixel.kelvin.t23 + pixel.kelvin.t31 + pixel.latitude + pixel.view.mu)) {
    return out;
  }
  for (const Product product : kStageAProducts) out[product] = kIndeterminate;
  if (pixel.surface == kOcean) {
    out[kSice] = sea_ice(pixel, method.limits);
    retrieve_water(pixel, method, out);
  } else if (pixel.surface == kLand) {
    out[kTsfc] =
        method.limits.pack(kTsfc, land_temperature(method.tables, pixel.kelvin, pixel.view.mu));
    for (const Product product : {kEmis23, kEmis31, kEmis50}) {
      out[product] = method.limits.pack(
          product, land_regression(method.tables.land_emissivity[product - kEmis23], pixel.kelvin));
    }
  }
  return out;
}

}  // namespace mwcdr::hydrology
