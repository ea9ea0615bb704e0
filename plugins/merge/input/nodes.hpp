// What ascending less descending says of the daily cycle, which needs no overlap.
//
// Away from the equator the two nodes are not 12 hours apart: for crossing time t they pass at
// t - d and t + 12 h + d, with sin d = tan(latitude) tan(inclination - 90). So their mean keeps a
// part of whatever 24-hour wave the diurnal table has missed, and that part drifts with the orbit.
// With t and d as angles, if
//
//   ascending - descending = a cos t + b sin t
//
// then the mean is wrong by (a sin t - b cos t) tan(d) / 2.
#pragma once

#include "input/constellation.hpp"

namespace mwcdr::merge {

// Fits a and b, each with an annual cycle, for every instrument, row and surface, and removes that
// error. Samples without a difference of nodes, such as TLT's, stay as they are.
void remove_24_hour_wave(std::vector<SatelliteSeries>& satellites, const Map& land, MergeLog& log);

}  // namespace mwcdr::merge
