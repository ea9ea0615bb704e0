// Constants of geometry and physics that several plugins use. calendar.hpp has those of time.
#pragma once

#include <numbers>

namespace mwcdr {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kRadiansPerDegree = kPi / 180;

inline constexpr double kEarthRadius = 6371;                // km, the mean
inline constexpr double kEarthEquatorialRadius = 6378.137;  // km, WGS-84

inline constexpr double kZeroCelsius = 273.15;  // K

}  // namespace mwcdr
