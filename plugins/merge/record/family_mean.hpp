// The mean of a family's satellites.
#pragma once

#include <mwcdr/monthly_arrays.hpp>

#include "input/constellation.hpp"

namespace mwcdr::merge {

// `write` gives the values of the sample with that index. A gap filler has all its months here, for
// its join to be fitted to.
MonthlyArrays average_family(const Constellation& constellation, int family, size_t width,
                             const std::function<void(size_t, std::span<float>)>& write);
// Blanks the months of a gap filler that are not to enter the record.
void keep_only_gaps(const Constellation& constellation, int family, MonthlyArrays& series);

}  // namespace mwcdr::merge
