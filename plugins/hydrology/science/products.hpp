// The products, their codes and their packing. "ATBD" here is CDRP-ATBD-0804 Rev. 1, and "MSPPS" is
// NOAA's operational program, which fills its gaps. docs/hydrology.md lists where they differ.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <mwcdr/constants.hpp>

namespace mwcdr::hydrology {

// A product times its scale, or a negative code. Later retrievals read these, as NOAA's do.
using Stored = int16_t;

inline constexpr Stored kBelowLimit = -2;
inline constexpr Stored kRainNotSnow = -6;
inline constexpr Stored kSnowOnGround = -7;
inline constexpr Stored kSeaIce = -8;
inline constexpr Stored kPolarCoast = -9;
inline constexpr Stored kIndeterminate = -10;
inline constexpr Stored kDesert = -11;
inline constexpr Stored kHighTerrain = -12;
inline constexpr Stored kFrozen = -13;
inline constexpr Stored kPermanentSnow = -14;
inline constexpr Stored kNoInput = -99;
inline constexpr Stored kSnowing = 1;  // of rain rate, where it does not mean 0.1 mm/h

inline constexpr int8_t kOcean = 0;
inline constexpr int8_t kLand = 1;
inline constexpr int8_t kCoast = 2;

enum Product { kTpw, kClw, kSice, kTsfc, kEmis23, kEmis31, kEmis50, kRain, kSnow, kIwp, kSwe, kDe };
inline constexpr std::array kStageAProducts = {kTpw, kClw, kSice, kTsfc, kEmis23, kEmis31, kEmis50};
inline constexpr std::array kStageBProducts = {kRain, kSnow, kIwp, kSwe, kDe};

struct ProductInfo {
  const char* name;
  const char* long_name;
  const char* units;
  int scale;
};

// By Product.
inline constexpr std::array<ProductInfo, 12> kProducts = {{
    {"TPW", "total precipitable water", "mm", 10},
    {"CLW", "cloud liquid water", "mm", 100},
    {"SIce", "sea ice", "%", 1},
    {"T_sfc", "surface temperature", "K", 100},
    {"Emis_23", "emissivity of 23 GHz", "1", 100},
    {"Emis_31", "emissivity of 31 GHz", "1", 100},
    {"Emis_50", "emissivity of 50 GHz", "1", 100},
    {"RR", "Rain Rate", "mm/hr", 10},
    {"Snow", "Snow Cover", "%", 1},
    {"IWP", "Ice Water Path", "kg/m^2", 100},
    {"SWE", "Snow Water Equivalent", "cm", 100},
    {"De", "Effective Diameter", "mm", 100},
}};

// One footprint's products. A stage leaves those of the other missing.
struct Retrieved : std::array<Stored, kProducts.size()> {
  Retrieved() : array{} { fill(kNoInput); }
};

struct Limits {
  // NaN is missing input, so it never reaches a packed value.
  Stored pack(Product product, double value) const {
    if (std::isnan(value)) return kNoInput;
    if (value < lower[product]) return kBelowLimit;
    return static_cast<Stored>(
        std::floor(std::min(value, upper[product]) * kProducts[product].scale + 0.5));
  }
  Stored pack_clamped(Product product, double value) const {
    return pack(product, value < lower[product] ? lower[product] : value);
  }

  std::array<double, kProducts.size()> lower;
  std::array<double, kProducts.size()> upper;
};

inline constexpr double kNominalHeight = 833;  // km; one height serves for every satellite

// A zenith angle, whichever its sign.
struct View {
  explicit View(double zenith)
      : degrees(std::abs(zenith)), mu(std::cos(degrees * kRadiansPerDegree)) {}

  double degrees;
  double mu;
};

template <size_t N>
constexpr double polynomial(const std::array<double, N>& coefficients, double x) {
  double sum = 0;
  for (size_t i = N; i-- > 0;) sum = sum * x + coefficients[i];
  return sum;
}

}  // namespace mwcdr::hydrology
