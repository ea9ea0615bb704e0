// The orbit that a swath's own times and nadir points imply, and so the height that it must have
// had.
//
// The period gives the mean radius, by Kepler's third law. The satellite runs ahead where it is
// low, by his second, which gives the eccentricity. The Earth's flattening enters to first order,
// as in Brouwer's theory (Hoots and Roehrich 1980, Spacetrack Report No. 3).
#pragma once

#include <array>
#include <mwcdr/context.hpp>
#include <mwcdr/swath.hpp>
#include <optional>

namespace mwcdr::navigation {

struct TrackOrbit {
  // km above the ellipsoid, below which a scan that starts at this time has its nadir.
  double height_at(double time) const;
  // The same without the eccentricity, which adds nothing to an orbit's mean.
  double circular_height_at(double time) const;
  // km by which the track swings back and forth twice an orbit, where a free orbit would not.
  double unexplained_swing() const;

  double epoch;
  double sine_squared;  // of the inclination
  // The angle from the northbound crossing is phase + rate (time - epoch), in radians, and then
  // these multiples of its cosine and sine, and of those of twice it.
  double phase;
  double rate;
  std::array<double, 4> waves;
  double axis;  // km, Brouwer's mean
};

// From the scans within a period of up to a day. None unless they go round nearly a whole
// sun-synchronous orbit, and four in five lie smoothly along it.
std::optional<TrackOrbit> fit_track_orbit(const Swath& swath, Period period);

}  // namespace mwcdr::navigation
