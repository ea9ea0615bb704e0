// Where each view of a simulated scan meets the ellipsoid, and how warm the target is.
#include "circular_orbit.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/rtm/physics.hpp>

#include "fleet.hpp"

namespace mwcdr::simulate {
namespace {

constexpr double kTurn = 2 * kPi;
constexpr double kYear = kDaysPerYear * kSecondsPerDay;
constexpr double kEccentricitySquared = 0.00669438;
// The tangent of the latitude below the craft, over that of its direction from the Earth's centre.
constexpr float kToGeodetic = 1.00595F;

// In degrees, to 2e-5, in a form that vectorises (Abramowitz and Stegun 4.4.49).
inline float arc_tangent(float y, float x) {
  const float across = std::abs(x);
  const float up = std::abs(y);
  const float ratio = (up < across ? up : across) / ((up < across ? across : up) + 1e-30F);
  const float s = ratio * ratio;
  const float tail =
      0.1065626393F +
      s * (-0.0752896400F + s * (0.0429096138F + s * (-0.0161657367F + s * 0.0028662257F)));
  float angle = 57.29578F * ratio *
                (1 + s * (-0.3333314528F + s * (0.1999355085F + s * (-0.1420889944F + s * tail))));
  angle = up > across ? 90 - angle : angle;
  angle = x < 0 ? 180 - angle : angle;
  return y < 0 ? -angle : angle;
}

// Unit vectors in a frame whose x axis points at the ascending node.
struct ScanFrame {
  std::array<float, 3> up;
  std::array<float, 3> right;
  float node_longitude;
  float ratio;  // 1 + reported height / radius
  float true_ratio;
};

struct Mirror {
  std::vector<float> sine, cosine, true_sine;
};

struct Places {
  float* latitude;
  float* longitude;
  float* zenith;
  float* slant;
};

MWCDR_VECTORISED void locate_views(const ScanFrame& scan, const Mirror& mirror, size_t first,
                                   size_t end, Places places) {
  const ScanFrame frame = scan;
  const float* sines = mirror.sine.data();
  const float* cosines = mirror.cosine.data();
  const float* true_sines = mirror.true_sine.data();
#pragma omp simd
  for (size_t view = first; view < end; ++view) {
    const float sine = frame.ratio * sines[view];
    const float cosine = std::sqrt(1 - sine * sine);
    // The angle at the Earth's centre is the incidence less the scan angle.
    const float aside = sine * cosines[view] - cosine * sines[view];
    const float below = cosine * cosines[view] + sine * sines[view];
    const float x = below * frame.up[0] + aside * frame.right[0];
    const float y = below * frame.up[1] + aside * frame.right[1];
    const float z = below * frame.up[2] + aside * frame.right[2];
    const float east = frame.node_longitude + arc_tangent(y, x);
    places.latitude[view] = arc_tangent(kToGeodetic * z, std::sqrt(x * x + y * y));
    places.longitude[view] = east + (east < -180 ? 360.0F : 0.0F) - (east >= 180 ? 360.0F : 0.0F);
    places.zenith[view] = arc_tangent(std::abs(sine), cosine);
    const float true_sine = frame.true_ratio * true_sines[view];
    places.slant[view] = 1 / std::sqrt(1 - true_sine * true_sine) - 1;
  }
}

// Of the ellipsoid in the plane of the scan, by Euler's theorem.
double radius_across(const ScanFrame& frame) {
  const double sine_squared = frame.up[2] * frame.up[2];
  const double squash = 1 - kEccentricitySquared * sine_squared;
  const double east_west = kEarthEquatorialRadius / std::sqrt(squash);
  const double north_south = east_west * (1 - kEccentricitySquared) / squash;
  const double northward = frame.right[2] * frame.right[2] / (1 - sine_squared);
  return 1 / (northward / north_south + (1 - northward) / east_west);
}

}  // namespace

CircularOrbit::CircularOrbit(MeanOrbit orbit, int month, double phase)
    : orbit_(orbit), dusk_(std::cos(kTurn * (orbit.crossing_hour - 18) / 12)) {
  // With the Earth's flattening, the mean height above the ellipsoid is 9.2 km more than the axis
  // that the period implies, less the equatorial radius.
  const double axis = kEarthEquatorialRadius + orbit.height - 9.2;
  period_ = kTurn * std::sqrt(axis * axis * axis / 398600.44);
  node_time_ = start_of_month(month) - phase * period_;
  inclination_ = std::acos(-std::pow(axis / 12352, 3.5));  // makes the node keep up with the Sun
}

double CircularOrbit::argument_of_latitude(double time) const {
  const double turns = (time - node_time_) / period_;
  return kTurn * (turns - std::floor(turns));
}

std::vector<float> CircularOrbit::navigate(const Swath& swath, const Instrument& instrument,
                                           const NavigationErrors& errors) const {
  Mirror mirror;
  for (int view = 0; view < instrument.views; ++view) {
    const double angle = instrument.scan_angle(view) * kRadiansPerDegree;
    mirror.sine.push_back(static_cast<float>(std::sin(angle)));
    mirror.cosine.push_back(static_cast<float>(std::cos(angle)));
    mirror.true_sine.push_back(
        static_cast<float>(std::sin(angle + errors.roll * kRadiansPerDegree)));
  }
  const auto tilt_sine = static_cast<float>(std::sin(inclination_));
  const auto tilt_cosine = static_cast<float>(std::cos(inclination_));
  std::vector<float> slant(swath.latitude.size());
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    const double time = swath.time[scan];
    // An eccentricity of 0.001, whose perigee goes round in 125 days. The craft hurries when low.
    const double steady = argument_of_latitude(time);
    const double anomaly = steady + kTurn * time / (125 * kSecondsPerDay);
    const auto along =
        static_cast<float>(steady + 14 / (kEarthRadius + orbit_.height) * std::sin(anomaly));
    const double node = orbit_.crossing_hour / 24 - time / kSecondsPerDay;  // turns
    ScanFrame frame{{std::cos(along), std::sin(along) * tilt_cosine, std::sin(along) * tilt_sine},
                    {0, tilt_sine, -tilt_cosine},
                    static_cast<float>(360 * (node - std::round(node))),
                    0,
                    0};
    // The poles lie 21.4 km lower than the equator, and the orbit 3 km lower over them.
    const double height =
        orbit_.height + 18.4 * (frame.up[2] * frame.up[2] - 0.49) - 7 * std::cos(anomaly);
    const double reported = height + errors.height + errors.height_cos * frame.up[0] +
                            errors.height_sin * std::sin(along);
    const double radius = radius_across(frame);
    frame.ratio = static_cast<float>(1 + reported / radius);
    frame.true_ratio = static_cast<float>(1 + height / radius);
    swath.height[scan] = static_cast<float>(reported);
    swath.ascending[scan] = frame.up[0] > 0 ? 1 : 0;
    const size_t first = scan * swath.views;
    // In whole vectors, of which the last overlaps the one before: leftovers would be slow.
    const size_t width = std::min<size_t>(swath.views, 8);
    for (size_t done = 0; done < swath.views; done += width) {
      const size_t view = std::min(done, swath.views - width);
      locate_views(frame, mirror, view, view + width,
                   {&swath.latitude[first], &swath.longitude[first], &swath.zenith_angle[first],
                    &slant[first]});
    }
  }
  return slant;
}

double CircularOrbit::target_temperature(double time, double character) const {
  const double years = time / kYear;
  return kUsualTarget + 3 * dusk_ + (1.8 + dusk_) * std::cos(kTurn * (years + 0.3 * character)) +
         std::sin(kTurn * (years / (0.6 + character) + character)) +
         0.4 * std::sin(argument_of_latitude(time));
}

}  // namespace mwcdr::simulate
