// Holding the dates in a file's header against the times of its scans.
#pragma once

#include <optional>
#include <span>

namespace mwcdr {

// The first and last time, in seconds since 1970.
struct TimeSpan {
  double start;
  double end;

  // Allows a minute, since headers round their times.
  bool holds(double time) const { return time > start - 60 && time < end + 60; }
};

// Whether a header that announces `scans` can be believed without reading more: it is long enough
// for them, and most of the file's first scans are where it puts them. `period` is in seconds.
bool header_is_borne_out(TimeSpan header, size_t scans, std::span<const double> first_times,
                         double period);

// The span of the sound scans, which follow or precede a neighbour closely and lie within half a
// day of their median. None if there are none; a file's only scan is sound if it has a time.
std::optional<TimeSpan> span_of_sound_scans(std::span<const double> times);

}  // namespace mwcdr
