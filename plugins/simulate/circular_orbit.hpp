// A satellite in a near-circular, sun-synchronous orbit, for one month.
#pragma once

#include <mwcdr/instrument.hpp>

#include "orbit_history.hpp"

namespace mwcdr::simulate {

class CircularOrbit {
 public:
  // `phase`, from 0 to 1, sets where in its orbit the satellite starts the month.
  CircularOrbit(MeanOrbit orbit, int month, double phase);

  // Fills in the height, direction, places and zenith angles for the swath's times, as navigation
  // that knows of no roll would. Returns the true sec(incidence) - 1 of each footprint.
  std::vector<float> navigate(const Swath& swath, const Instrument& instrument, double roll) const;
  // The warm target follows the sunshine on the craft, and so the crossing time, the season and
  // the place in the orbit. `character`, from 0 to 1, makes satellites differ.
  double target_temperature(double time, double character) const;

 private:
  double argument_of_latitude(double time) const;

  MeanOrbit orbit_;
  double period_;
  double node_time_;
  double inclination_;
};

}  // namespace mwcdr::simulate
