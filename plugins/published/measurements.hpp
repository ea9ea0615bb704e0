// A column of temperatures or anomalies, without its fill values.
#pragma once

#include "dated_table.hpp"

namespace mwcdr::published {

// NaN for an empty cell, a fill such as -99.9, and a zero among kelvin. If nearly all are kelvin,
// or nearly all are too small for that, one that cannot be of their kind is refused.
std::vector<double> read_measurements(const DatedTable& table, size_t column);

}  // namespace mwcdr::published
