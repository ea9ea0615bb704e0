// Radiance, in mW / (m^2 sr cm^-1), to and from temperature.
#pragma once

#include <cstdint>
#include <span>

namespace mwcdr {

inline constexpr double kGigahertzPerWavenumber = 29.9792458;

// A channel's Planck function. It is taken at the temperature offset + slope * T.
struct Band {
  double wavenumber;  // cm^-1
  double offset = 0;  // K
  double slope = 1;

  // False for constants that no microwave channel has.
  bool is_plausible() const;
  double radiance(double kelvin) const;
  // NaN unless the radiance is positive.
  double kelvin(double radiance) const;
};

// Radiance as a function of counts.
struct Quadratic {
  double a0;
  double a1;
  double a2;

  double operator()(double count) const { return a0 + count * (a1 + count * a2); }
};

// band.kelvin(calibration(count)) for each count, by a series that is good to 1e-5 K.
void counts_to_kelvin(std::span<const int32_t> counts, const Quadratic& calibration,
                      const Band& band, float* kelvin);

}  // namespace mwcdr
