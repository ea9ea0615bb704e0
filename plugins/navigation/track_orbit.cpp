// Finds the plane of a swath's track, and fits the satellite's progress round it.
#include "track_orbit.hpp"

#include <mwcdr/calendar.hpp>
#include <mwcdr/earth.hpp>
#include <mwcdr/median.hpp>
#include <mwcdr/normal_equations.hpp>
#include <numeric>

namespace mwcdr::navigation {
namespace {

constexpr double kGravitation = 398600.44;  // km^3/s^2, WGS-84
constexpr double kJ2 = 1.08263e-3;
constexpr double kFlattening = 1 / 298.257;
constexpr double kUsualHeight = 830;     // km; 50 km more turns a direction by 0.1 km
constexpr double kLongestStep = 2400;    // s; under half an orbit
constexpr double kLeastTurns = 0.85;     // Less cannot tell the period from the eccentricity.
constexpr double kLeastOwnShare = 0.02;  // and nor can a track with such gaps
constexpr double kFurthestFromFit = 3;   // km
// km. Level 1b's rounding leaves 0.25. More may be a clock's jump, which would pass for a period.
constexpr double kLargestScatter = 0.5;
constexpr size_t kFewestPoints = 24;
constexpr size_t kEnoughPoints = 240;

struct TrackPoint {
  double seconds;           // since the epoch
  orbit::Vector direction;  // of the satellite, in a frame that turns with the mean Sun
  double angle = 0;         // from the northbound crossing, counted on through the orbits
};

double flattening_term(double axis) { return kJ2 * std::pow(kEarthEquatorialRadius / axis, 2); }

std::vector<TrackPoint> track_points(const Swath& swath, Period period, double epoch) {
  std::vector<size_t> scans;
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    if (swath.time[scan] >= period.start && swath.time[scan] < period.end) scans.push_back(scan);
  }
  std::vector<TrackPoint> points;
  for (size_t i = 0; i < scans.size(); i += std::max<size_t>(scans.size() / kEnoughPoints, 1)) {
    const double seconds = swath.time[scans[i]] - epoch;
    const auto above = [&](size_t view) {
      const size_t at = scans[i] * swath.views + view;
      return orbit::earth_fixed(
          {swath.latitude[at], swath.longitude[at] + 360 * seconds / kSecondsPerDay, kUsualHeight});
    };
    orbit::Vector middle = above(swath.views / 2);
    if (swath.views % 2 == 0) middle = middle + above(swath.views / 2 - 1);
    if (std::isfinite(middle.length())) points.push_back({seconds, middle * (1 / middle.length())});
  }
  std::ranges::stable_sort(points, {}, &TrackPoint::seconds);
  return points;
}

// The medians, over the steps between points, of the orbit's pole and of its rate in radians a
// second.
std::pair<orbit::Vector, double> rough_motion(const std::vector<TrackPoint>& points) {
  std::array<std::vector<double>, 4> found;
  for (size_t i = 1; i < points.size(); ++i) {
    const double seconds = points[i].seconds - points[i - 1].seconds;
    const orbit::Vector pole = points[i - 1].direction.cross(points[i].direction);
    if (seconds <= 0 || seconds > kLongestStep || pole.length() == 0) continue;
    found[0].push_back(pole.x / pole.length());
    found[1].push_back(pole.y / pole.length());
    found[2].push_back(pole.z / pole.length());
    found[3].push_back(points[i - 1].direction.angle_to(points[i].direction) / seconds);
  }
  const auto median = [&](size_t i) { return upper_median_or(found[i], kMissing); };
  const orbit::Vector pole{median(0), median(1), median(2)};
  return {pole * (1 / pole.length()), median(3)};
}

// Returns the phase that goes with the rough rate. Each point's turns are counted by that and not
// by its neighbour, so that a wrong point spoils no other.
double measure_angles(std::vector<TrackPoint>& points, const orbit::Vector& pole, double rate) {
  const orbit::Vector node = orbit::Vector{-pole.y, pole.x, 0} * (1 / std::hypot(pole.x, pole.y));
  const orbit::Vector summit = pole.cross(node);
  double cosines = 0;
  double sines = 0;
  for (TrackPoint& point : points) {
    point.angle = std::atan2(point.direction.dot(summit), point.direction.dot(node));
    cosines += std::cos(point.angle - rate * point.seconds);
    sines += std::sin(point.angle - rate * point.seconds);
  }
  const double phase = std::atan2(sines, cosines);
  for (TrackPoint& point : points) {
    const double expected = phase + rate * point.seconds;
    point.angle = expected + std::remainder(point.angle - expected, orbit::kTurn);
  }
  return phase;
}

struct Misfits {
  size_t count = 0;
  double squares = 0;  // km^2
};

// Improves the orbit from the points within so many km of it. Returns how they lay before; none if
// they cannot fix it.
Misfits refit(const std::vector<TrackPoint>& points, double furthest, TrackOrbit& fit) {
  NormalEquations<6> equations;
  Misfits used;
  double first = kMissing;
  double last = kMissing;
  for (const TrackPoint& point : points) {
    const double steady = fit.phase + fit.rate * point.seconds;
    const double cosine = std::cos(steady);
    const double sine = std::sin(steady);
    const std::array<double, 4> waves = {cosine, sine, 1 - 2 * sine * sine, 2 * sine * cosine};
    const double ahead = point.angle - steady;
    const double misfit =
        ahead - std::inner_product(waves.begin(), waves.end(), fit.waves.begin(), 0.0);
    if (!(std::abs(misfit) * kEarthRadius <= furthest)) continue;
    equations.add({1, waves[0], waves[1], waves[2], waves[3], point.seconds}, ahead);
    first = std::fmin(first, steady);
    last = steady;
    used.count += 1;
    used.squares += std::pow(misfit * kEarthRadius, 2);
  }
  const auto solution = equations.solve(kLeastOwnShare);
  if (!solution || !(last - first >= kLeastTurns * orbit::kTurn)) return {};
  fit.phase += solution->front();
  fit.rate += solution->back();
  std::copy_n(solution->begin() + 1, fit.waves.size(), fit.waves.begin());
  return used;
}

// rate = sqrt(gravitation / axis^3) (1 + 1.5 J2 (R / axis)^2 (3 - 4 sin^2 i))
double axis_for(double rate, double sine_squared) {
  const auto kepler = [](double motion) { return std::cbrt(kGravitation / (motion * motion)); };
  return kepler(rate / (1 + 1.5 * flattening_term(kepler(rate)) * (3 - 4 * sine_squared)));
}

}  // namespace

double TrackOrbit::circular_height_at(double time) const {
  const double north = std::pow(std::sin(phase + rate * (time - epoch)), 2);
  const double radius = axis * (1 + flattening_term(axis) * (0.25 * sine_squared * (1 - 2 * north) -
                                                             1.5 * (1 - 1.5 * sine_squared)));
  return radius - kEarthEquatorialRadius * (1 - kFlattening * sine_squared * north);
}

// A lead of 2 e sin M goes with a radius of axis (1 - e cos M).
double TrackOrbit::height_at(double time) const {
  const double steady = phase + rate * (time - epoch);
  return circular_height_at(time) +
         axis / 2 * (waves[0] * std::sin(steady) - waves[1] * std::cos(steady));
}

double TrackOrbit::unexplained_swing() const {
  return kEarthRadius * std::hypot(waves[2], waves[3] - flattening_term(axis) * sine_squared / 8);
}

std::optional<TrackOrbit> fit_track_orbit(const Swath& swath, Period period) {
  if (swath.views == 0) return std::nullopt;
  const double epoch = (period.start + period.end) / 2;
  std::vector<TrackPoint> points = track_points(swath, period, epoch);
  if (points.size() < kFewestPoints) return std::nullopt;
  const auto [pole, rate] = rough_motion(points);
  const double inclination = std::acos(pole.z) / kRadiansPerDegree;
  if (!(inclination > 97 && inclination < 101)) return std::nullopt;
  TrackOrbit fit{epoch, 1 - pole.z * pole.z, measure_angles(points, pole, rate), rate, {}, 0};
  Misfits used;
  for (const double furthest : {2000.0, 200.0, 50.0, 12.0, kFurthestFromFit, kFurthestFromFit}) {
    used = refit(points, furthest, fit);
    if (used.count == 0) return std::nullopt;
  }
  const double scatter = std::sqrt(used.squares / static_cast<double>(used.count));
  if (5 * used.count < 4 * points.size() || scatter > kLargestScatter) return std::nullopt;
  fit.axis = axis_for(fit.rate, fit.sine_squared);
  return fit;
}

}  // namespace mwcdr::navigation
