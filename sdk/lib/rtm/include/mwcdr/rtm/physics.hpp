// Absorption by gases and cloud, and emission by the sea, from 23 to 191 GHz.
// Units: GHz, hPa, K, km, degrees; absorption in nepers/km. docs/radiative-transfer.md has more.
#pragma once

#include <array>
#include <complex>
#include <mwcdr/constants.hpp>
#include <mwcdr/context.hpp>

namespace mwcdr::rtm {

using mwcdr::kRadiansPerDegree;
inline constexpr double kPlanckKelvinPerGhz = 0.0479922;  // h / k
inline constexpr double kCosmicBackground = 2.728;        // K
inline constexpr double kLandEmissivity = 0.9;            // RSS's value; sea ice counts as land

// rtm/coefficients.toml, which explains the columns. Of a pair, the first is vertical.
struct Coefficients {
  static Coefficients read(const std::string& path);

  double oxygen_width_exponent;
  std::vector<std::array<double, 6>> oxygen_lines;
  std::vector<std::array<double, 7>> vapour_lines;
  std::array<std::vector<std::array<double, 9>>, 2> wind;
  std::array<std::vector<std::array<double, 3>>, 2> long_waves;
};

const Coefficients& find_coefficients(const Context& context);

// Over water (Buck).
double saturation_pressure(double temperature);
// Specific humidity is in kg/kg.
constexpr double vapour_pressure(double pressure, double specific_humidity) {
  return pressure * specific_humidity / (0.622 + 0.378 * specific_humidity);
}

// Rosenkranz (1998) for one parcel of air. The lines are worked out once, for any frequency.
class Gases {
 public:
  Gases(const Coefficients& coefficients, double pressure, double temperature, double vapour);

  double oxygen(double frequency) const;
  double nitrogen(double frequency) const { return nitrogen_ * frequency * frequency; }
  double water_vapour(double frequency) const;

 private:
  struct Line {
    double centre;
    double strength;  // over the centre frequency squared
    double width;
    double mixing;
  };

  std::vector<Line> oxygen_lines_;
  std::vector<Line> vapour_lines_;
  double band_strength_;
  double band_width_;
  double nitrogen_;
  double continuum_;
};

// For 1 g/m3 of droplets much smaller than the wavelength.
double cloud_absorption(double frequency, double temperature);

struct Polarised {
  double vertical;
  double horizontal;
};

struct Sea {
  double temperature;
  double wind = 7;  // m/s at 10 m
  double salinity = 35;
};

// Meissner and Wentz (2004, revised 2012). The imaginary part is negative.
std::complex<double> sea_permittivity(double frequency, const Sea& sea);
// Fresnel.
Polarised flat_emissivity(std::complex<double> permittivity, double incidence);

// The emissivity of one sea at one frequency, for any incidence angle.
class SeaSurface {
 public:
  enum class Model { kMeissnerWentz, kFastem5 };

  SeaSurface(const Coefficients& coefficients, double frequency, const Sea& sea, Model model);
  // Meissner and Wentz up to 90 GHz, where it ends, and FASTEM-5 above.
  SeaSurface(const Coefficients& coefficients, double frequency, const Sea& sea)
      : SeaSurface(coefficients, frequency, sea,
                   frequency <= 90 ? Model::kMeissnerWentz : Model::kFastem5) {}

  Polarised emissivity(double incidence) const;

 private:
  Polarised meissner_wentz(double incidence) const;
  Polarised fastem5(double incidence) const;

  const Coefficients* coefficients_;
  double frequency_;
  double wind_;
  Model model_;
  std::complex<double> permittivity_;
  Polarised wind_gain_{};  // at the reference incidence angle
};

// The plane of polarisation turns with the mirror. `scan_angle` is the angle at the satellite.
double mix_polarisations(Polarised emissivity, bool vertical_at_nadir, double scan_angle);

}  // namespace mwcdr::rtm
