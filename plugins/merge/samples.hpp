// Turns a satellite grid into samples, with its branches averaged.
#pragma once

#include "constellation.hpp"

namespace mwcdr::merge {

// Outside these, a value is an undeclared fill value or is not in kelvin.
inline constexpr float kColdest = 100;
inline constexpr float kWarmest = 400;

// One for each month. Adds to `impossible` the temperatures left out as outside the limits.
std::vector<Sample> read_samples(const Dataset& grid, const Map& land, bool keep_pentads,
                                 int& impossible);

}  // namespace mwcdr::merge
