// Prepares one humidity sounder pixel's channels, and runs the retrievals of snow, ice and rain.
#include "science/stage_b.hpp"

namespace mwcdr::hydrology {
namespace {

// The code for all of ice and rain if their inputs are lacking, or 0.
Stored lacking_for_ice(const PixelB& pixel) {
  if (std::isnan(pixel.kelvin.t150 + pixel.kelvin.t176 + pixel.skin)) return kNoInput;
  if (pixel.surface != kOcean) return 0;
  if (std::isnan(pixel.wind)) return kNoInput;
  if (!std::isnan(assumed_vapour(pixel))) return 0;
  return pixel.partner.sea_ice > 0 ? kSeaIce : kNoInput;
}

}  // namespace

double limb_corrected_53(double t52, double t53, double mu) {
  return 3.37 - 1.319 * mu + (1.555 * mu - 0.595) * t53 + (1.582 - 1.55 * mu) * t52 + 4 * (1 - mu);
}

Humidity converted(const Humidity& t, const Conversion& conversion, int8_t surface) {
  const int row = surface == kOcean ? 0 : 1;
  return {t.t89, polynomial(conversion.t150[row], t.t150), t.t182, t.t180,
          polynomial(conversion.t176[row], t.t176)};
}

int convective_index(double t182, double t180, double t176) {
  const double lower = t180 - t176;
  const double upper = t182 - t180;
  if (!(lower > 0) || std::isnan(upper) || upper == 0) return 0;
  return upper < 0 ? 1 : lower > upper ? 2 : 3;
}

Retrieved retrieve_b(PixelB pixel, const MethodB& method) {
  Retrieved out;
  if (pixel.surface < kOcean || pixel.surface > kCoast ||
      std::isnan(pixel.partner.kelvin.t23 + pixel.partner.kelvin.t31 + pixel.kelvin.t89 +
                 pixel.latitude + pixel.longitude + pixel.zenith)) {
    return out;
  }
  const double own_t176 = pixel.kelvin.t176;
  pixel.kelvin = converted(pixel.kelvin, method.conversion, pixel.surface);
  out[kSnow] = snow_cover(pixel);
  out[kSwe] = snow_water(pixel, out[kSnow], method);

  if (const Stored code = lacking_for_ice(pixel)) {
    out[kIwp] = out[kDe] = out[kRain] = code;
    return out;
  }
  const Pair top = cloud_top(pixel, method.tables);
  Ice ice = retrieve_ice(pixel, top, method.tables);
  const bool coastal_ice = method.coast_rain && replace_coastal_ice(pixel, top, ice);
  out[kIwp] = method.limits.pack_clamped(kIwp, ice.path);
  out[kDe] = method.limits.pack_clamped(kDe, ice.diameter);
  if (const Stored code = ice_screen(pixel, top, ice, out)) out[kIwp] = out[kDe] = code;

  const Stored rain = rain_rate(pixel, out, coastal_ice, method);
  if (pixel.surface == kLand && (rain == kSnowOnGround || rain == kFrozen)) {
    out[kRain] = detect_snowfall(pixel, rain);
  } else {
    out[kRain] = rain;
  }
  if (method.rain_adjust && out[kRain] != kSnowing)
    out[kRain] = adjust_rain(pixel, own_t176, out[kRain], method);
  return out;
}

}  // namespace mwcdr::hydrology
