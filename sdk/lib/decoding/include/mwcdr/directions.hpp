// Which way each scan of a swath is flown.
#pragma once

#include <mwcdr/scan_geometry.hpp>
#include <mwcdr/swath.hpp>

namespace mwcdr {

// The swath's own `ascending` where it says 0 or 1, and elsewhere what find_directions gives.
inline std::vector<int8_t> directions_of(const Swath& swath) {
  std::vector<int8_t> directions(swath.ascending.begin(), swath.ascending.end());
  directions.resize(swath.scans, -1);
  const auto stated = [](int8_t direction) { return direction == 0 || direction == 1; };
  if (std::all_of(directions.begin(), directions.end(), stated)) return directions;
  std::vector<int8_t> found(swath.scans);
  find_directions({.scans = swath.scans,
                   .views = swath.views,
                   .time = swath.time,
                   .ascending = found,
                   .longitude = swath.longitude});
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    if (!stated(directions[scan])) directions[scan] = found[scan];
  }
  return directions;
}

}  // namespace mwcdr
