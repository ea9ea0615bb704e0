// The SGP4 orbit model for near-Earth satellites, with the WGS-72 constants: Hoots and Roehrich
// (1980), Spacetrack Report 3, as revised by Vallado et al. (2006), AIAA 2006-6753.
#pragma once

#include <array>
#include <mwcdr/earth.hpp>
#include <mwcdr/elements.hpp>

namespace mwcdr::orbit {

// A northbound crossing of the equator.
struct Node {
  double time;
  double longitude;  // degrees
  int orbit;         // the number of the orbit that it begins
};

// Times are in seconds since 1970 UTC.
class Sgp4 {
 public:
  // Throws BadInput for a period of 225 minutes or more, which needs the deep-space model.
  explicit Sgp4(const Elements& elements);

  // In km, in the frame of the true equator and mean equinox. NaN once the orbit has decayed.
  Vector position(double time) const;
  Place place(double time) const { return place_of(to_earth_fixed(position(time), time)); }

  // From node to node, in seconds.
  double period() const { return kTurn * 60 / (anomaly_rate_ + perigee_rate_); }
  // The node within half an orbit of this time.
  Node node_near(double time) const;
  // Above the ellipsoid, averaged round the orbit that starts at this time.
  double mean_height(double time) const;

 private:
  struct MeanOrbit;
  void find_rates(double cosine);
  void find_drag_terms(double cosine);
  MeanOrbit mean_orbit(double minutes) const;

  Elements elements_;
  double motion_ = 0;  // Brouwer's mean motion, per minute
  double axis_ = 0;    // Earth radii
  double anomaly_rate_ = 0;
  double perigee_rate_ = 0;
  double node_rate_ = 0;
  // Drag. The names are the report's; those of low perigees stay 0.
  double eta_ = 0;
  double c1_ = 0;
  double c4_ = 0;
  double c5_ = 0;
  double node_drag_ = 0;
  double perigee_drag_ = 0;
  double anomaly_drag_ = 0;
  std::array<double, 3> d_{};               // D2, D3, D4
  std::array<double, 4> longitude_drag_{};  // of t^2 to t^5
};

}  // namespace mwcdr::orbit
