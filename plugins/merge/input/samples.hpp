// Turns a satellite grid into samples, with its branches averaged.
#pragma once

#include <mwcdr/satellite_grid.hpp>
#include <mwcdr/zonal_means.hpp>

#include "input/constellation.hpp"

namespace mwcdr::merge {

// Outside these, a value is an undeclared fill value or is not in kelvin.
inline constexpr float kColdest = 100;
inline constexpr float kWarmest = 400;

// One for each month. Adds to `impossible` the temperatures left out as outside the limits.
std::vector<Sample> read_samples(const SatelliteGrid& grid, const PentadMeans& pentads,
                                 bool keep_pentads, const Map& land, int& impossible);

}  // namespace mwcdr::merge
