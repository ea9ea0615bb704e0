// One satellite's table of northbound equator crossings (CDRP-ATBD-0201 Rev. 2, 3.2.2.1).
#pragma once

#include <string>
#include <vector>

namespace mwcdr::navigation {

struct Crossing {
  int orbit;  // that begins here; 0 if unknown
  double time;
  double local_hours;  // NaN if unknown
  std::string origin;  // elements, table, observed, repaired or filled
};

// Replaces each time that is more than 0.0003 day from what its neighbours imply, and fills gaps of
// up to `longest_gap` orbits, by linear interpolation. The orbit numbers are trusted.
std::vector<Crossing> repair_crossings(std::vector<Crossing> crossings, int longest_gap);

// Numbers crossings by their spacing in time, in step with most of the numbers that they came with.
// Of several in one orbit, the first is kept.
std::vector<Crossing> number_crossings(std::vector<Crossing> crossings);

// Puts `preferred` into a numbered table, in place of its entries for the same orbits.
std::vector<Crossing> overlay_crossings(std::vector<Crossing> table,
                                        std::vector<Crossing> preferred);

}  // namespace mwcdr::navigation
