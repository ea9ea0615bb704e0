// Sea water's permittivity, its emissivity in wind, and the brightness seen above it.
#include "science/sea.hpp"

#include <mwcdr/constants.hpp>

namespace mwcdr::hydrology {
namespace {

constexpr double kSalinity = 35.5;
constexpr double kEarthOverOrbit = kEarthRadius / (kEarthRadius + kNominalHeight);

// The principal root, without the care for infinities that makes std::sqrt slow.
std::complex<double> root_of(std::complex<double> z) {
  const double real =
      std::sqrt((std::sqrt(z.real() * z.real() + z.imag() * z.imag()) + z.real()) / 2);
  return {real, z.imag() / (2 * real)};
}

double reflectivity(std::complex<double> a, std::complex<double> b) {
  const auto square = [](std::complex<double> z) {
    return z.real() * z.real() + z.imag() * z.imag();
  };
  return square(a - b) / square(a + b);
}

}  // namespace

Sea::Sea(const View& view, double kelvin, double wind, double celsius)
    : view_(view), kelvin_(kelvin), foam_(foam_cover(wind)) {
  constexpr double s = kSalinity;
  const double t = celsius;
  static_permittivity_ = polynomial<4>({87.134, -0.1949, -0.01276, 2.491e-4}, t) *
                         (1.613e-5 * t * s + polynomial<4>({1, -3.656e-3, 3.210e-5, -4.232e-7}, s));
  relaxation_ = polynomial<4>({1.1109e-10, -3.824e-12, 6.938e-14, -5.096e-16}, t) *
                (2.282e-5 * t * s + polynomial<4>({1, -7.638e-4, -7.760e-6, 1.105e-8}, s));
  const double d = 25 - t;
  const double beta = polynomial<3>({2.033e-2, 1.266e-4, 2.464e-6}, d) -
                      s * polynomial<3>({1.849e-5, -2.551e-7, 2.551e-8}, d);
  conductivity_ =
      s * polynomial<4>({0.18252, -1.4619e-3, 2.093e-5, -1.282e-7}, s) * std::exp(-d * beta);

  const double angle = view.degrees;
  const double fifth_power = angle * angle * angle * angle * angle;
  roughness_ = {wind * (0.117 - 2.09e-3 * std::exp(0.0732 * angle)) / kelvin,
                wind * (0.115 + 3.8e-5 * angle * angle) / kelvin};
  foam_factor_ = {
      polynomial<4>({1, -9.946e-4, 3.218e-5, -1.187e-6}, angle) + 7e-20 * fifth_power * fifth_power,
      polynomial<4>({1, -1.748e-3, -7.336e-5, 1.044e-7}, angle)};
}

std::complex<double> Sea::permittivity(double frequency) const {
  const double hertz = frequency * 1e9;
  const double phase = hertz * relaxation_;
  const double debye = (static_permittivity_ - 4.9) / (1 + phase * phase);
  return {4.9 + debye, -debye * phase - conductivity_ / (2 * kPi * 8.854e-12 * hertz)};
}

Polarised Sea::polarised_emissivity(double frequency, double foam) const {
  const double mu = view_.mu;
  const std::complex<double> epsilon = permittivity(frequency);
  const std::complex<double> root = root_of(epsilon - (1 - mu * mu));
  const auto emitted = [&](double reflected, double roughness, double foam_factor) {
    return std::clamp((1 - foam) * (1 - reflected + roughness * std::sqrt(frequency)) +
                          foam * foam_factor * (208 + 1.29 * frequency) / kelvin_,
                      0.0, 1.0);
  };
  return {emitted(reflectivity(epsilon * mu, root), roughness_.vertical, foam_factor_.vertical),
          emitted(reflectivity(mu, root), roughness_.horizontal, foam_factor_.horizontal)};
}

double Sea::emissivity(double frequency, double foam) const {
  const Polarised both = polarised_emissivity(frequency, foam);
  const double share = (1 - view_.mu * view_.mu) * kEarthOverOrbit * kEarthOverOrbit;
  return (1 - share) * both.vertical + share * both.horizontal;
}

double Sea::brightness(const Absorption& absorption, double vapour, double liquid) const {
  const double depth = polynomial(absorption.oxygen, kelvin_) + absorption.vapour * vapour +
                       absorption.liquid * liquid;
  return kelvin_ * (1 - (1 - emissivity(absorption.frequency)) * std::exp(-2 * depth / view_.mu));
}

}  // namespace mwcdr::hydrology
