// What a format leaves out, worked out from the footprints.
#pragma once

#include <mwcdr/swath_arrays.hpp>

namespace mwcdr {

// Fills `ascending`. A scan with one footprint takes it from the nearest with more.
void find_directions(const SwathArrays& swath);

// Fills `height` so that it fits the zenith angles of the surrounding minute or two, on a sphere of
// 6371 km. `view_step` is in degrees at the satellite.
void find_heights(const SwathArrays& swath, double view_step);

}  // namespace mwcdr
