// A satellite in a near-circular, sun-synchronous orbit, for one month.
#pragma once

#include <mwcdr/instrument.hpp>

#include "orbit_history.hpp"

namespace mwcdr::simulate {

// What the navigation gets wrong.
struct NavigationErrors {
  double roll = 0;  // degrees to the right
  // Reported less true, in km: height + height_cos cos u + height_sin sin u, at the angle u from
  // the northbound equator crossing.
  double height = 0;
  double height_cos = 0;
  double height_sin = 0;
};

class CircularOrbit {
 public:
  // `phase`, from 0 to 1, sets where in its orbit the satellite starts the month.
  CircularOrbit(MeanOrbit orbit, int month, double phase);

  // Fills in the height, direction, places and zenith angles for the swath's times, as navigation
  // with these errors would. Returns the true sec(incidence) - 1 of each footprint.
  std::vector<float> navigate(const Swath& swath, const Instrument& instrument,
                              const NavigationErrors& errors) const;
  // The warm target follows the sunshine on the craft, and so the crossing time, the season and
  // the place in the orbit. `character`, from 0 to 1, makes satellites differ.
  double target_temperature(double time, double character) const;

 private:
  double argument_of_latitude(double time) const;

  MeanOrbit orbit_;
  double period_;
  double node_time_;
  double inclination_;
  double dusk_;  // 1 in full sunshine
};

}  // namespace mwcdr::simulate
