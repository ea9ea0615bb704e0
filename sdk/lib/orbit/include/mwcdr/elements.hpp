// Two-line element sets.
#pragma once

#include <map>
#include <span>
#include <string_view>
#include <vector>

namespace mwcdr::orbit {

// Fifty years of one satellite's sets take 10 MiB.
inline constexpr size_t kMostElementBytes = size_t{256} << 20;

// Angles are in radians.
struct Elements {
  double epoch;  // seconds since 1970 UTC
  double drag;   // B*, per Earth radius
  double inclination;
  double node;
  double eccentricity;
  double perigee;
  double mean_anomaly;
  double mean_motion;  // per minute
  int revolution;      // the orbit's number at the epoch, modulo 100000
};

struct ElementFile {
  // By NORAD number, in order of time, with one set for each epoch.
  std::map<int, std::vector<Elements>> satellites;
  size_t damaged = 0;       // sets left out for a wrong checksum, a missing line or a bad number
  size_t contradicted = 0;  // sets left out because those around them put the satellite elsewhere
};

// The sets may be in any order, with or without name lines, or in the cells of a table.
ElementFile parse_elements(std::string_view bytes);

// The set whose epoch is nearest. There must be one.
const Elements& nearest_elements(std::span<const Elements> sets, double time);

}  // namespace mwcdr::orbit
