// Radiance, in mW / (m^2 sr cm^-1), to and from temperature.
#pragma once

#include <cstdint>
#include <mwcdr/field.hpp>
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

// band.kelvin(calibration(count)) for each count, by a series that is good to 1e-5 K. Rounding adds
// up to 2e-7 of the spread of the temperatures.
void counts_to_kelvin(std::span<const int32_t> counts, const Quadratic& calibration,
                      const Band& band, float* kelvin);
// The same, for `size` counts as they lie in a record.
void counts_to_kelvin(const uint8_t* record, const Field<uint16_t>& counts, size_t size,
                      const Quadratic& calibration, const Band& band, float* kelvin);

}  // namespace mwcdr
