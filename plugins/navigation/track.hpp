// The satellite's track, as a swath's own footprints give it.
#pragma once

#include <mwcdr/earth.hpp>
#include <mwcdr/instrument.hpp>
#include <optional>

namespace mwcdr::navigation {

// From the start of a scan to its nadir view: AMSU-A 3.0 s, MSU 9.2 s and MHS 0.8 s, within 0.3 s.
inline double nadir_delay(const Instrument& instrument) { return 0.37 * instrument.scan_period; }

// NaN if no scan has a time.
double median_time(const Swath& swath);

// Earth-fixed; NaN where the swath has no position.
orbit::Vector footprint_of(const Swath& swath, size_t scan, size_t view);
orbit::Vector nadir_of(const Swath& swath, size_t scan);

// Radians round the orbit from the northbound equator crossing; NaN if the scan is not located.
double orbit_position(const Swath& swath, size_t scan);

struct TrackCrossing {
  size_t scan;  // the first one north of the equator
  double time;
  double longitude;
};
// The northbound equator crossings, apart from any in a gap of more than a minute.
std::vector<TrackCrossing> find_crossings(const Swath& swath, const Instrument& instrument);

}  // namespace mwcdr::navigation
