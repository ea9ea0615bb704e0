// Snow cover, snow water equivalent and snowfall. ATBD 3.4.1, with the screens of MSPPS.
#include "science/stage_b.hpp"

namespace mwcdr::hydrology {
namespace {

constexpr Stored kCovered = 100;

// Elsewhere the signature of glacial ice comes from footprints that are partly water.
bool has_ice_sheet(double latitude, double longitude) {
  return latitude < -62 ||
         (latitude >= 59.6 && latitude <= 83.4 && longitude >= -71.8 && longitude <= -14.1);
}

}  // namespace

Stored snow_cover(const PixelB& pixel) {
  if (pixel.surface == kOcean) return kIndeterminate;
  const Window& a = pixel.partner.kelvin;
  const Humidity& b = pixel.kelvin;
  if (a.t23 - a.t31 - 2 < 3 && a.t23 <= 215)
    return has_ice_sheet(pixel.latitude, pixel.longitude) ? kCovered : 0;
  // On the coast both temperatures must come from one footprint, with one share of water.
  const double t89 = pixel.surface == kCoast ? pixel.partner.t89 : b.t89;
  if (std::isnan(t89)) return kNoInput;
  if (a.t23 - t89 - 3 < 1) return 0;
  if (std::isnan(a.t50)) return kNoInput;
  if (10.2 + 0.036 * a.t23 - 0.074 * a.t50 <= 0.4) return kDesert;
  if (a.t23 < 262 && a.t23 < 168 + 0.49 * t89) return kCovered;
  const double t53 = pixel.partner.t53_limb;
  const bool warm_snow =
      pixel.surface == kLand && a.t23 < 268 && b.t89 - b.t150 > 3 && t53 - b.t180 < -7 && t53 < 250;
  return warm_snow ? kCovered : kRainNotSnow;
}

double snow_water_cm(const PixelB& pixel) {
  const Window& a = pixel.partner.kelvin;
  const bool fresh = a.t31 - pixel.kelvin.t89 >= 8 * (a.t23 - a.t31);
  return fresh ? 1.1 + 0.08 * (a.t23 - pixel.kelvin.t89) : 1.7 + 0.6 * (a.t23 - a.t31);
}

Stored snow_water(const PixelB& pixel, Stored cover, const MethodB& method) {
  if (cover != kCovered) return cover;
  for (const auto& [south, north, west, east] : method.tables.permanent_snow) {
    if (pixel.latitude > south && pixel.latitude < north && pixel.longitude > west &&
        pixel.longitude < east)
      return kPermanentSnow;
  }
  return method.limits.pack_clamped(kSwe, snow_water_cm(pixel));
}

Stored detect_snowfall(const PixelB& pixel, Stored rain) {
  const Humidity& t = pixel.kelvin;
  const double t53 = pixel.partner.t53_limb;
  if (std::isnan(t53 + t.t180 + t.t182)) return rain;
  if (t53 < 243) return kFrozen;
  if (t53 < 245) return t.t180 < 242.5 + 5 * pixel.partner.mu ? kSnowing : 0;
  const double scattering = t.t89 - t.t150;
  const bool first_set = scattering >= 4 && t.t176 < 255 && t.t180 < 253 && t.t182 < 250;
  const bool second_set = scattering >= 4 && scattering <= 10 && t.t176 >= 255 && t.t180 <= 253 &&
                          pixel.partner.kelvin.t23 <= 262 && t.t150 - t.t176 >= -16 &&
                          t.t176 - t.t180 >= -3;
  return first_set || second_set ? kSnowing : 0;
}

}  // namespace mwcdr::hydrology
