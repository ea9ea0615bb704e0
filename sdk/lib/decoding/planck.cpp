// Planck's function and its inverse, exact and as a fast series for whole scans of counts.
#include <cmath>
#include <limits>
#include <mwcdr/lanes.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/planck.hpp>

namespace mwcdr {
namespace {

// The radiation constants that reproduce NOAA's level 1b coefficients.
constexpr double kC1 = 1.1910427e-5;  // mW / (m^2 sr cm^-4)
constexpr double kC2 = 1.4387752;     // cm K

double radiance_unit(const Band& band) {
  return kC1 * band.wavenumber * band.wavenumber * band.wavenumber;
}

// With y the radiance in units of c1 v^3 and x = 1/y, Gregory's series is
// 1/ln(1 + x) = y + 1/2 - x/12 + x^2/24 - 19 x^3/720 + 3 x^4/160 - ...
// Single precision serves because the quadratic is expanded about one of the scan's own counts.
class InversePlanck {
 public:
  [[gnu::always_inline]] InversePlanck(const Quadratic& calibration, const Band& band,
                                       int32_t centre)
      : centre_(centre) {
    const double unit = radiance_unit(band);
    const double inverse = 1 / (unit * band.slope);
    const double per_radiance = kC2 * band.wavenumber * inverse;
    const double gain = per_radiance * unit;
    const double level = per_radiance * calibration(centre);
    level_ = static_cast<float>(level);
    rest_ = static_cast<float>(level - level_ + gain / 2 - band.offset * unit * inverse);
    slope_ = static_cast<float>(per_radiance * (calibration.a1 + 2 * calibration.a2 * centre));
    curvature_ = static_cast<float>(per_radiance * calibration.a2);
    gain_ = static_cast<float>(gain);
  }

  [[gnu::always_inline]] void convert(const IntLanes& counts, float* kelvin) {
    const FloatLanes step = __builtin_convertvector(counts - centre_, FloatLanes);
    const FloatLanes change = step * (slope_ + step * curvature_);
    const FloatLanes linear = level_ + change;  // gain y
    const FloatLanes x = gain_ / linear;
    const FloatLanes square = x * x;
    // Grouped to be short: the time goes in waiting for each result.
    const FloatLanes low = change + rest_ + x * (gain_ * (-1.F / 12));
    const FloatLanes high =
        gain_ * (1.F / 24) + x * (gain_ * (-19.F / 720)) + square * (gain_ * (3.F / 160));
    const FloatLanes result = level_ + (low + square * high);
    std::memcpy(kelvin, &result, sizeof result);
    warm_ &= linear >= 8 * gain_;
  }

  // False if any y was below 8, where these terms are too few.
  [[gnu::always_inline]] bool held() const {
    return (warm_[0] & warm_[1] & warm_[2] & warm_[3] & warm_[4] & warm_[5] & warm_[6] &
            warm_[7]) != 0;
  }

 private:
  IntLanes warm_ = ~IntLanes{};
  int32_t centre_;
  float level_, rest_, slope_, curvature_, gain_;
};

MWCDR_VECTORISED bool convert_integers(std::span<const int32_t> counts,
                                       const Quadratic& calibration, const Band& band,
                                       float* kelvin) {
  InversePlanck series(calibration, band, counts[counts.size() / 2]);
  for (size_t done = 0; done < counts.size(); done += kLanes) {
    const size_t first = block_start(done, counts.size());
    IntLanes block;
    std::memcpy(&block, &counts[first], sizeof block);
    series.convert(block, kelvin + first);
  }
  return series.held();
}

MWCDR_VECTORISED bool convert_words(const uint8_t* record, const Field<uint16_t>& counts,
                                    size_t size, const Quadratic& calibration, const Band& band,
                                    float* kelvin) {
  const size_t stride = counts.stride;
  const uint8_t* words = record + counts.offset;
  InversePlanck series(calibration, band, counts.raw(record, size / 2));
  for (size_t done = 0; done < size; done += kLanes) {
    const size_t first = block_start(done, size);
    IntLanes block;
    gather_words(words + first * stride, stride, block);
    series.convert(block, kelvin + first);
  }
  return series.held();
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
  if (counts.size() >= kLanes && convert_integers(counts, calibration, band, kelvin)) return;
  for (size_t i = 0; i < counts.size(); ++i) kelvin[i] = band.kelvin(calibration(counts[i]));
}

void counts_to_kelvin(const uint8_t* record, const Field<uint16_t>& counts, size_t size,
                      const Quadratic& calibration, const Band& band, float* kelvin) {
  if (size >= kLanes && convert_words(record, counts, size, calibration, band, kelvin)) return;
  for (size_t i = 0; i < size; ++i) kelvin[i] = band.kelvin(calibration(counts.raw(record, i)));
}

}  // namespace mwcdr
