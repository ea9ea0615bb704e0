// Places on and above the WGS-84 ellipsoid. Lengths are in km.
#pragma once

#include <cmath>
#include <mwcdr/constants.hpp>

namespace mwcdr::orbit {

inline constexpr double kDegree = kRadiansPerDegree;  // an earlier name
inline constexpr double kTurn = 2 * kPi;

struct Vector {
  double x;
  double y;
  double z;

  Vector operator+(const Vector& v) const { return {x + v.x, y + v.y, z + v.z}; }
  Vector operator-(const Vector& v) const { return {x - v.x, y - v.y, z - v.z}; }
  Vector operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
  double dot(const Vector& v) const { return x * v.x + y * v.y + z * v.z; }
  Vector cross(const Vector& v) const {
    return {y * v.z - z * v.y, z * v.x - x * v.z, x * v.y - y * v.x};
  }
  double length() const { return std::sqrt(dot(*this)); }
  // Radians.
  double angle_to(const Vector& v) const { return std::atan2(cross(v).length(), dot(v)); }
};

struct Place {
  double latitude;   // geodetic, degrees
  double longitude;  // degrees, -180 to 180
  double height = 0;
};

Vector earth_fixed(const Place& place);
Place place_of(const Vector& earth_fixed);
// From SGP4's frame (true equator, mean equinox) at a time in seconds since 1970. UTC stands in for
// UT1, which is worth 0.4 km at most.
Vector to_earth_fixed(const Vector& inertial, double time);
// Mean solar time, 0 to 24.
double local_hours(double time, double longitude);

}  // namespace mwcdr::orbit
