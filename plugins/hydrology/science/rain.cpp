// Rain rate. The curves are the ATBD's; the gates and the adjustment are from MSPPS.
#include "science/stage_b.hpp"

namespace mwcdr::hydrology {
namespace {

double surface_fit(const Matrix<2, 6>& rows, const PixelB& pixel) {
  const Row<6>& k = rows[pixel.surface == kOcean ? 0 : 1];
  const double angle = std::abs(pixel.zenith);
  const double latitude = std::abs(pixel.latitude);
  return k[0] + (k[1] + k[2] * angle) * angle + (k[3] + k[4] * angle + k[5] * latitude) * latitude;
}

// Draws light rain down and stretches heavy rain by the footprint's size.
double reshaped_rain(const RainAdjustment& table, const PixelB& pixel, double rain) {
  const double angle = std::abs(pixel.zenith);
  const double mode = surface_fit(table.mode, pixel);
  const double width = adjustment_width(table, pixel);
  if (width <= 0) return rain;
  const auto kept = [&](double distance) {
    return 1 - (0.7 - 0.0051 * angle) * std::exp(-distance * distance / 2);
  };
  const double heavy = mode + 2 * width;
  if (rain < heavy) return rain * kept((rain - mode) / (rain < mode ? 2 * width : width));
  const double stretch =
      (pixel.surface == kOcean ? 1.5 : 1.3) * std::sqrt(polynomial(table.area, angle) / 182);
  return heavy * kept(2) + stretch * (rain - heavy);
}

}  // namespace

double adjustment_width(const RainAdjustment& table, const PixelB& pixel) {
  return surface_fit(table.width, pixel);
}

double rain_curve(double ice_path, int convective_index, bool monotonic) {
  constexpr double kPeak = 2.4693;  // kg/m2; the first curve falls beyond it
  if (convective_index == 3) return polynomial<3>({0.08925, 20.8194, -2.9117}, ice_path);
  return polynomial<3>({0.321717, 16.5043, -3.3419},
                       monotonic ? std::min(ice_path, kPeak) : ice_path);
}

Stored rain_rate(const PixelB& pixel, const Retrieved& so_far, bool coastal_ice,
                 const MethodB& method) {
  if (so_far[kIwp] <= 0) return so_far[kIwp];
  if (pixel.surface == kCoast && std::abs(pixel.latitude) > 50) return kPolarCoast;
  const Humidity& t = pixel.kelvin;
  const bool wet = pixel.surface == kOcean ? pixel.partner.clw >= 20 : t.t89 - t.t150 > 3;
  if (so_far[kIwp] < 5 || !(coastal_ice || (so_far[kDe] >= 30 && wet))) return 0;
  const int index = t.t89 > t.t150 ? convective_index(t.t182, t.t180, t.t176) : 0;
  return method.limits.pack_clamped(kRain,
                                    rain_curve(so_far[kIwp] / 100.0, index, method.rain_monotonic));
}

Stored adjust_rain(const PixelB& pixel, double unconverted_t176, Stored rain,
                   const MethodB& method) {
  const RainAdjustment& table = method.tables.rain;
  const Stored liquid = pixel.partner.clw;
  const int index = convective_index(pixel.kelvin.t182, pixel.kelvin.t180, unconverted_t176);
  double adjusted = 0;
  if (rain > 0) {
    adjusted = reshaped_rain(table, pixel, rain / 10.0);
  } else if (pixel.surface != kOcean && rain == kIndeterminate) {
    adjusted = table.land_fill[index];
  } else if (pixel.surface == kOcean && (rain == 0 || rain == kIndeterminate) && liquid >= 0) {
    adjusted = liquid < 40 ? 0 : polynomial(table.ocean_fill[index], liquid / 100.0);
  } else {
    return rain;
  }
  Limits limits = method.limits;
  limits.upper[kRain] = std::max(limits.upper[kRain], kAdjustedRainLimit);
  const Stored stored = limits.pack_clamped(kRain, adjusted);
  return stored == kSnowing ? Stored{2} : stored;
}

}  // namespace mwcdr::hydrology
