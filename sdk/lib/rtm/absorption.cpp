// Absorption by oxygen, nitrogen and water vapour (Rosenkranz 1998), and by cloud liquid.
#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/rtm/physics.hpp>

namespace mwcdr::rtm {

double saturation_pressure(double temperature) {
  const double celsius = temperature - kZeroCelsius;
  return 6.1121 * std::exp((18.678 - celsius / 234.5) * celsius / (257.14 + celsius));
}

Gases::Gases(const Coefficients& coefficients, double pressure, double temperature, double vapour) {
  const double theta = 300 / temperature;
  const double density = vapour / (0.004615255 * temperature);  // g/m3
  const double wet = density * temperature / 217;  // the model's own vapour pressure, 0.15 % low
  const double dry = pressure - wet;

  const double broadening =
      0.001 * (dry * std::pow(theta, coefficients.oxygen_width_exponent) + 1.1 * wet * theta);
  const double mixing = 0.001 * pressure * std::pow(theta, 0.8);
  const double oxygen_amount = 5.034e11 / 3.14159 * dry * theta * theta * theta;
  oxygen_lines_.reserve(coefficients.oxygen_lines.size());
  for (const auto& [centre, strength, energy, width, y, v] : coefficients.oxygen_lines) {
    oxygen_lines_.push_back(
        {centre, oxygen_amount * strength * std::exp(-energy * (theta - 1)) / (centre * centre),
         width * broadening, mixing * (y + v * (theta - 1))});
  }
  band_strength_ = oxygen_amount * 1.6e-17 / theta;
  band_width_ = 0.56 * broadening;
  nitrogen_ = 6.4e-14 * (pressure - vapour) * (pressure - vapour) * std::pow(theta, 3.55);

  continuum_ = (5.43e-10 * dry * theta * theta * theta + 1.8e-8 * wet * std::pow(theta, 7.5)) * wet;
  if (vapour <= 0) return;
  const double vapour_amount = 3.1831e-5 * 3.335e16 * density * std::pow(theta, 2.5);
  vapour_lines_.reserve(coefficients.vapour_lines.size());
  for (const auto& [centre, strength, energy, air, x_air, self, x_self] :
       coefficients.vapour_lines) {
    vapour_lines_.push_back(
        {centre, vapour_amount * strength * std::exp(energy * (1 - theta)) / (centre * centre),
         0.001 * (air * dry * std::pow(theta, x_air) + self * wet * std::pow(theta, x_self)), 0});
  }
}

double Gases::oxygen(double frequency) const {
  double sum = band_strength_ * band_width_ / (frequency * frequency + band_width_ * band_width_);
  for (const Line& line : oxygen_lines_) {
    const double below = frequency - line.centre;
    const double above = frequency + line.centre;
    const double width_squared = line.width * line.width;
    sum += line.strength * ((line.width + below * line.mixing) / (below * below + width_squared) +
                            (line.width - above * line.mixing) / (above * above + width_squared));
  }
  return sum * frequency * frequency;
}

double Gases::water_vapour(double frequency) const {
  constexpr double kCutOff = 750;  // GHz; the far wings are in the continuum
  double sum = continuum_;
  for (const Line& line : vapour_lines_) {
    const auto lorentz = [&](double offset) {
      return line.width / (offset * offset + line.width * line.width);
    };
    for (const double offset : {frequency - line.centre, frequency + line.centre}) {
      if (std::abs(offset) < kCutOff) sum += line.strength * (lorentz(offset) - lorentz(kCutOff));
    }
  }
  return sum * frequency * frequency;
}

// The permittivity is the double Debye model of Liebe, Hufford and Manabe (1991).
double cloud_absorption(double frequency, double temperature) {
  using Complex = std::complex<double>;
  const double u = 1 - 300 / temperature;
  const double at_rest = 77.66 - 103.3 * u;
  const double middle = 0.0671 * at_rest;
  const double optical = 3.52;
  const double relaxation = 20.2 + 146.4 * u + 316 * u * u;
  const Complex permittivity = (at_rest - middle) / Complex(1, frequency / relaxation) +
                               (middle - optical) / Complex(1, frequency / (39.8 * relaxation)) +
                               optical;
  return -0.06286 * frequency * std::imag((permittivity - 1.0) / (permittivity + 2.0));
}

}  // namespace mwcdr::rtm
