// Converts between geodetic, Earth-fixed and inertial positions, and gives local solar time.
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/earth.hpp>

namespace mwcdr::orbit {
namespace {

constexpr double kEccentricitySquared = 6.69437999014e-3;

double normal_radius(double sine) {
  return kEarthEquatorialRadius / std::sqrt(1 - kEccentricitySquared * sine * sine);
}

// Greenwich mean sidereal angle (IAU 1982), in radians.
double sidereal_angle(double time) {
  constexpr double kJ2000 = 946728000;
  const double centuries = (time - kJ2000) / (36525 * kSecondsPerDay);
  const double seconds = 67310.54841 + (time - kJ2000) +
                         centuries * (8640184.812866 + centuries * (0.093104 - 6.2e-6 * centuries));
  return std::fmod(seconds, kSecondsPerDay) * kTurn / kSecondsPerDay;
}

}  // namespace

Vector earth_fixed(const Place& place) {
  const double sine = std::sin(place.latitude * kRadiansPerDegree);
  const double normal = normal_radius(sine);
  const double from_axis = (normal + place.height) * std::cos(place.latitude * kRadiansPerDegree);
  return {from_axis * std::cos(place.longitude * kRadiansPerDegree),
          from_axis * std::sin(place.longitude * kRadiansPerDegree),
          (normal * (1 - kEccentricitySquared) + place.height) * sine};
}

Place place_of(const Vector& earth_fixed) {
  const auto [x, y, z] = earth_fixed;
  const double from_axis = std::hypot(x, y);
  double lift = 0;  // The normal meets the axis this far below the centre.
  double normal = 0;
  for (int pass = 0; pass < 5; ++pass) {
    const double sine = (z + lift) / std::hypot(from_axis, z + lift);
    normal = normal_radius(sine);
    lift = normal * kEccentricitySquared * sine;
  }
  return {std::atan2(z + lift, from_axis) / kRadiansPerDegree, std::atan2(y, x) / kRadiansPerDegree,
          std::hypot(from_axis, z + lift) - normal};
}

Vector to_earth_fixed(const Vector& inertial, double time) {
  const double angle = sidereal_angle(time);
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  return {cosine * inertial.x + sine * inertial.y, cosine * inertial.y - sine * inertial.x,
          inertial.z};
}

double local_hours(double time, double longitude) {
  const double hours = time / kSecondsPerHour + longitude / 15;
  return hours - 24 * std::floor(hours / 24);
}

}  // namespace mwcdr::orbit
