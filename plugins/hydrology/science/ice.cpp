// Ice water path and particle diameter. The ATBD gives the last step; the rest is from MSPPS.
#include "science/sea.hpp"
#include "science/stage_b.hpp"

namespace mwcdr::hydrology {
namespace {

constexpr double kIceDensity = 0.92;  // kg/m2 for each mm

double top_temperature(const Matrix<6, 3>& rows, double zenith, double kelvin) {
  const double place = std::min(std::abs(zenith) / 10, 5.0);
  const size_t row = std::min(static_cast<size_t>(place), size_t{4});
  const double below = polynomial(rows[row], kelvin);
  return below + (place - static_cast<double>(row)) * (polynomial(rows[row + 1], kelvin) - below);
}

}  // namespace

// In heavy cloud the retrieved vapour is not to be trusted.
double assumed_vapour(const PixelB& pixel) {
  const Partner& a = pixel.partner;
  const bool prefer_model = a.clw >= 80 && !std::isnan(pixel.model_tpw);
  return a.tpw < 0 || prefer_model ? pixel.model_tpw : a.tpw / 10.0;
}

Pair cloud_base(const PixelB& pixel, const Coefficients& tables) {
  const Window& t = pixel.partner.kelvin;
  if (pixel.surface != kOcean)
    return {17.88 + 1.61 * t.t23 - 0.67 * t.t31, 33.78 + 1.69 * t.t23 - 0.80 * t.t31};
  const Sea sea(View(pixel.zenith), pixel.skin, pixel.wind);
  const double vapour = assumed_vapour(pixel);
  const double liquid = std::max<Stored>(pixel.partner.clw, 0) / 100.0;
  return {sea.brightness(tables.at89, vapour, liquid),
          sea.brightness(tables.at150, vapour, liquid)};
}

Pair cloud_top(const PixelB& pixel, const Coefficients& tables) {
  return {top_temperature(tables.top89, pixel.zenith, pixel.kelvin.t89),
          top_temperature(tables.top150, pixel.zenith, pixel.kelvin.t150)};
}

double particle_diameter(double scattering_ratio) {
  return polynomial<4>({-0.300323, 4.30881, -3.98255, 2.78323}, scattering_ratio);
}

// ATBD table 5. Its first row is for 150 GHz, and its second for 89.
double normalised_scattering(double diameter) {
  return std::exp(polynomial(
      diameter <= 1 ? Row<3>{-0.294459, 1.38838, -0.753624} : Row<3>{-1.19301, 2.08831, -0.857469},
      std::log(diameter)));
}

Ice retrieve_ice(const PixelB& pixel, const Pair& top, const Coefficients& tables) {
  if (pixel.kelvin.t176 >= 265) return {};
  const Pair base = cloud_base(pixel, tables);
  const Pair scattering = {(base.at89 - top.at89) / top.at89, (base.at150 - top.at150) / top.at150};
  const double ratio = scattering.at89 / scattering.at150;
  if (!(scattering.at89 > 0 && scattering.at150 > 0 && ratio <= 0.8)) return {};
  const double diameter = particle_diameter(ratio);
  if (diameter <= 0) return {};
  const double used = diameter <= 1 ? scattering.at150 : scattering.at89;
  return {View(pixel.zenith).mu * kIceDensity * diameter * used / normalised_scattering(diameter),
          diameter};
}

bool replace_coastal_ice(const PixelB& pixel, const Pair& top, Ice& ice) {
  const Humidity& t = pixel.kelvin;
  const double t53 = pixel.partner.t53_limb;
  const bool coast = pixel.surface == kCoast || pixel.partner.surface == kCoast;
  const bool weak = ice.path < 0.05 || ice.diameter < 0.3 || pixel.partner.clw < 20;
  const bool scatters = t53 - t.t176 > -6 && t53 > t.t180 && top.at89 - top.at150 > 3;
  if (!coast || !weak || !scatters || std::isnan(t.t182)) return false;
  const bool clear = t.t176 > 260 || t.t180 > 256 || (t53 < 244.5 && t53 - t.t182 < 15);
  ice.path = clear ? 0
                   : 0.01 * (polynomial<3>({292.49289, -1.83559, 0.002554378}, t.t176) +
                             23.45537 * View(pixel.zenith).mu);
  return ice.path > 0;
}

Stored ice_screen(const PixelB& pixel, const Pair& top, const Ice& ice, const Retrieved& so_far) {
  const bool inverted = top.at89 < top.at150;
  if (so_far[kSnow] == 100) return kSnowOnGround;
  if (pixel.surface == kOcean && pixel.partner.sea_ice > 0) return kSeaIce;
  if (pixel.skin < 269) return kFrozen;
  if (pixel.surface != kCoast && inverted && ice.diameter > 0) return kIndeterminate;
  if (so_far[kIwp] <= 0) return 0;
  if (pixel.surface != kOcean && pixel.skin - pixel.kelvin.t176 < 10) return kDesert;
  const bool high_asia =
      pixel.latitude > 22 && pixel.latitude < 47 && pixel.longitude > 65 && pixel.longitude < 112;
  return inverted && high_asia ? kHighTerrain : 0;
}

}  // namespace mwcdr::hydrology
