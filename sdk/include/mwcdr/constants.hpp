// Constants of geometry and physics that several plugins use. calendar.hpp has those of time.
#pragma once

#include <numbers>

namespace mwcdr {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kRadiansPerDegree = kPi / 180;

inline constexpr double kEarthRadius = 6371;                // km, the mean
inline constexpr double kEarthEquatorialRadius = 6378.137;  // km, WGS-84
inline constexpr double kEarthObliquity = 23.44;            // degrees

inline constexpr double kZeroCelsius = 273.15;  // K
// K; cold space in NOAA's level 1b calibration. Other methods each have their own rounding of it.
inline constexpr double kLevel1bSpaceTemperature = 2.73;

// The standard atmosphere at sea level. In its troposphere T goes as a power of p.
inline constexpr float kStandardPressure = 1013.25F;        // hPa
inline constexpr float kStandardTemperature = 288.15F;      // K
inline constexpr float kStandardLapseExponent = 0.190263F;  // for 6.5 K/km

}  // namespace mwcdr
