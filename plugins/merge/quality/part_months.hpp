// A part of a month is not the month: 1 to 17 April is 0.65 K colder than April at 40-60N in TMT.
// Such a sample is referred to the whole month, by latitude and surface:
//
//   T + seasonal slope * (mid-month - its mean date)
//
// Where another satellite has the whole month, that one's pentads also tell how the weather of the
// missing days differed.
#pragma once

#include "input/constellation.hpp"

namespace mwcdr::merge {

void refer_to_whole_months(std::vector<SatelliteSeries>& satellites, const Map& land,
                           MergeLog& log);

}  // namespace mwcdr::merge
