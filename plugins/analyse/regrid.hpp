// Puts two sets of maps on one footing.
#pragma once

#include <mwcdr/map_series.hpp>

namespace mwcdr::analyse {

// Each new cell is the area mean of the old ones that it overlaps; missing if those with data cover
// under half of it.
MapSeries regridded(const MapSeries& maps, const Axes& axes);
// For maps with the same axes and months: blanks in each what the other lacks.
void keep_common_cells(MapSeries& first, MapSeries& second);

}  // namespace mwcdr::analyse
