// Which satellite-months a merge uses.
#pragma once

#include "method/rules.hpp"

namespace mwcdr::merge {

// Removes thin months, and those that the tables of months or a rerun exclude, and then satellites
// with no month left.
void select_months(std::vector<SatelliteSeries>& satellites, const Rules& rules, MergeLog& log);

}  // namespace mwcdr::merge
