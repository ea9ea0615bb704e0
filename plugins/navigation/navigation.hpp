// Checks a swath's navigation against an orbit (Schabel et al. 2002), and repairs what it can.
#pragma once

#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/sgp4.hpp>

namespace mwcdr::navigation {

inline constexpr const char* kHeightNote = "note_heights";

// Reported heights were up to 30 km wrong before September 1994: Schabel et al. (2002), II.
inline bool has_doubtful_height(double time) { return time < time_of(1994, 9, 1); }

struct TrackCheck {
  std::vector<size_t> retimed;  // scans whose clock had jumped, and now have their right time
  std::vector<size_t> astray;   // over 100 km from the orbit, whatever was tried
};
TrackCheck check_track(const Swath& swath, const Instrument& instrument, const orbit::Sgp4& orbit);

// Whether an outermost footprint, seen from the scan's height above its nadir, is more than
// 1 degree from its nominal scan angle.
bool is_mispointed(const Swath& swath, const Instrument& instrument, size_t scan);

// Changes a scan's height, and its zenith angles to match.
void set_height(const Swath& swath, const Instrument& instrument, size_t scan, double height);

}  // namespace mwcdr::navigation
