#include <algorithm>
#include <cmath>
#include <limits>
#include <mwcdr/parallel.hpp>
#include <mwcdr/planck.hpp>

namespace mwcdr {
namespace {

// The radiation constants that reproduce NOAA's level 1b coefficients.
constexpr double kC1 = 1.1910427e-5;  // mW / (m^2 sr cm^-4)
constexpr double kC2 = 1.4387752;     // cm K

constexpr size_t kLanes = 8;

double radiance_unit(const Band& band) {
  return kC1 * band.wavenumber * band.wavenumber * band.wavenumber;
}

// With y the radiance in units of c1 v^3 and x = 1/y, Gregory's series is
// 1/ln(1 + x) = y + 1/2 - x/12 + x^2/24 - 19 x^3/720 + 3 x^4/160 - ...
// Returns false if any y is below 8, where these terms are too few. Needs kLanes counts or more.
MWCDR_VECTORISED bool kelvin_by_series(const int32_t* counts, size_t size, const Quadratic& y_of,
                                       double gain, double shift, float* kelvin) {
  const double a0 = y_of.a0;
  const double a1 = y_of.a1;
  const double a2 = y_of.a2;
  int32_t cold[kLanes] = {};
  for (size_t next = 0; next < size; next += kLanes) {
    const size_t first = std::min(next, size - kLanes);  // The last block overlaps the one before.
#pragma omp simd simdlen(8)
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const double count = counts[first + lane];
      const double y = a0 + count * (a1 + count * a2);
      const float x = 1 / static_cast<float>(y);
      const float tail = x * (-1.F / 12 + x * (1.F / 24 + x * (-19.F / 720 + x * (3.F / 160))));
      kelvin[first + lane] = static_cast<float>(gain * (y + tail) + shift);
      cold[lane] |= static_cast<int32_t>(static_cast<float>(y) < 8);
    }
  }
  int32_t any_cold = 0;
#pragma omp simd reduction(| : any_cold)
  for (size_t lane = 0; lane < kLanes; ++lane) any_cold |= cold[lane];
  return any_cold == 0;
}

}  // namespace

bool Band::is_plausible() const {
  return wavenumber > 0.1 && wavenumber < 10 && std::abs(offset) < 5 && std::abs(slope - 1) < 0.1;
}

double Band::radiance(double kelvin) const {
  return radiance_unit(*this) / std::expm1(kC2 * wavenumber / (offset + slope * kelvin));
}

double Band::kelvin(double radiance) const {
  if (!(radiance > 0)) return std::numeric_limits<double>::quiet_NaN();
  return (kC2 * wavenumber / std::log1p(radiance_unit(*this) / radiance) - offset) / slope;
}

void counts_to_kelvin(std::span<const int32_t> counts, const Quadratic& calibration,
                      const Band& band, float* kelvin) {
  const double per_unit = 1 / radiance_unit(band);
  const Quadratic y_of{calibration.a0 * per_unit, calibration.a1 * per_unit,
                       calibration.a2 * per_unit};
  const double per_slope = 1 / band.slope;
  const double gain = kC2 * band.wavenumber * per_slope;
  const double shift = gain / 2 - band.offset * per_slope;
  if (counts.size() >= kLanes &&
      kelvin_by_series(counts.data(), counts.size(), y_of, gain, shift, kelvin)) {
    return;
  }
  for (size_t i = 0; i < counts.size(); ++i) {
    kelvin[i] = static_cast<float>(band.kelvin(calibration(counts[i])));
  }
}

}  // namespace mwcdr
