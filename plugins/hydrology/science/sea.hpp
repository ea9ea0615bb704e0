// The sea surface of MSPPS, after Klein and Swift 1977, Hollinger 1971 and Stogryn 1972. Better
// models exist, but the water vapour corrections were tuned with this one.
#pragma once

#include <complex>

#include "science/coefficients.hpp"

namespace mwcdr::hydrology {

// The share of the sea under foam. The exponent looks like a slip for 3.231, but every copy has it.
inline double foam_cover(double wind) { return 7.751e-6 * std::pow(wind, 0.231); }

struct Polarised {
  double vertical;
  double horizontal;
};

// One footprint's sea, at any frequency in GHz.
class Sea {
 public:
  // Skin temperature in K, and wind at 10 m in m/s.
  Sea(const View& view, double kelvin, double wind) : Sea(view, kelvin, wind, kelvin - 273) {}
  Sea(const View& view, double kelvin, double wind, double celsius);

  std::complex<double> permittivity(double frequency) const;
  Polarised polarised_emissivity(double frequency, double foam) const;
  // As the rotating mirror mixes the two.
  double emissivity(double frequency, double foam) const;
  double emissivity(double frequency) const { return emissivity(frequency, foam_); }

  // What the satellite sees through `vapour` and `liquid` mm of water that does not scatter.
  double brightness(const Absorption& absorption, double vapour, double liquid) const;

 private:
  View view_;
  double kelvin_;
  double foam_;
  double static_permittivity_;
  double relaxation_;    // s, with 2 pi in it
  double conductivity_;  // S/m
  Polarised roughness_;  // at 1 GHz
  Polarised foam_factor_;
};

}  // namespace mwcdr::hydrology
