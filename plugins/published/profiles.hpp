// Radiosonde stations in a typed table, with a row for each date, site and level.
#pragma once

#include <mwcdr/sonde_profiles.hpp>

#include "dated_table.hpp"

namespace mwcdr::published {

bool names_profiles(const Names& columns);
inline bool holds_profiles(const DatedTable& table) { return names_profiles(table.columns()); }
// From rows of date, latitude, longitude, pressure and temperature. Those of one month are
// averaged.
Dataset read_profiles(const DatedTable& table);

}  // namespace mwcdr::published
