// The checks of a track, in the order in which they are made. docs/quality.md describes them.
#pragma once

#include <mwcdr/noise.hpp>

#include "science/track.hpp"

namespace mwcdr::screen {

// housekeeping.cpp
void check_flags(Track& track);
void check_calibration(Track& track);

// footprints.cpp
void check_stuck(Track& track, Action action);
// Whether nothing in it shows a radiometer's noise, as in a model's output or a made-up swath.
bool is_noise_free(const Track& track);
Noise noise_along(const Track& track);
void check_noise(Track& track);
void check_spikes(Track& track);

// views.cpp; a sound view is `limb` times its `slant` warmer than nadir.
void check_views(Track& track, std::span<const float> slant, double limb);

// jumps.cpp
void find_jumps(Track& track);

// One pass over the tropics, where all orbits see nearly the same temperatures.
struct Crossing {
  Scans scans;
  double time;
  double level;   // K: the median departure
  double target;  // K, of the warm target; NaN if unknown
};

// orbits.cpp
std::vector<Crossing> find_crossings(const Track& track);
// K, from one of the limits that go by latitude.
double limit_at(const std::array<double, 3>& limits, float latitude);
void check_climatology(Track& track, Action action);
// The crossings `near` a track; or `earlier` too, if those show that many of the near ones are off.
std::vector<Crossing> witnesses(std::vector<Crossing> near, const std::vector<Crossing>& earlier,
                                double limit);
void check_target_level(Track& track, const std::vector<Crossing>& own,
                        const std::vector<Crossing>& around);
// `around` are the crossings of the orbits before and after, and the track's own. Returns their
// usual level, or NaN if they are too few or disagree.
double check_orbit(Track& track, const std::vector<Crossing>& around);

// jumps.cpp; `usual` is what check_orbit returned.
void check_steps(Track& track, double usual);

}  // namespace mwcdr::screen
