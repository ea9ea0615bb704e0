// A satellite that the method leaves out, but that alone has some months, such as NOAA-16. It is
// joined to the finished record as a family of its own, and so enters no other satellite's fits.
#pragma once

#include "input/constellation.hpp"

namespace mwcdr::merge {

// The filler's months are `averaged` only in the gaps. Returns those of the rest that its join does
// not need. If nothing else ties the other satellites together, it needs all, and enters the fits.
std::vector<int> settle_gap_filler(std::vector<SatelliteSeries>& satellites, size_t filler,
                                   MergeLog& log);

}  // namespace mwcdr::merge
