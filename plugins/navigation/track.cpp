// Finds a scan's nadir point and position in the orbit, and a swath's equator crossings.
#include "track.hpp"

#include <mwcdr/calendar.hpp>
#include <mwcdr/median.hpp>

namespace mwcdr::navigation {

double median_time(const Swath& swath) {
  std::vector<double> times(swath.time.begin(), swath.time.end());
  std::erase_if(times, [](double time) { return !is_valid_time(time); });
  return upper_median_or(std::move(times), kMissing);
}

orbit::Vector footprint_of(const Swath& swath, size_t scan, size_t view) {
  const size_t at = scan * swath.views + view;
  return orbit::earth_fixed({swath.latitude[at], swath.longitude[at]});
}

orbit::Vector nadir_of(const Swath& swath, size_t scan) {
  return (footprint_of(swath, scan, (swath.views - 1) / 2) +
          footprint_of(swath, scan, swath.views / 2)) *
         0.5;
}

// Upward and forward, the northward components are sin(u) sin(i) and cos(u) sin(i).
double orbit_position(const Swath& swath, size_t scan) {
  const orbit::Vector up = nadir_of(swath, scan);
  const orbit::Vector forward =
      footprint_of(swath, scan, 0).cross(footprint_of(swath, scan, swath.views - 1));
  return std::atan2(up.z / up.length(), forward.z / forward.length());
}

std::vector<TrackCrossing> find_crossings(const Swath& swath, const Instrument& instrument) {
  constexpr double kLongestGap = 60;  // s
  constexpr double kFastest = 8;      // km/s; anything faster is a wrong position
  std::vector<TrackCrossing> crossings;
  orbit::Vector last{};
  double last_time = kMissing;
  for (size_t scan = 0; scan < swath.scans && swath.views > 0; ++scan) {
    const orbit::Vector nadir = nadir_of(swath, scan);
    if (std::isnan(nadir.x) || !is_valid_time(swath.time[scan])) continue;
    const double elapsed = swath.time[scan] - last_time;
    if (last.z < 0 && nadir.z >= 0 && elapsed > 0 && elapsed <= kLongestGap &&
        (nadir - last).length() < kFastest * (elapsed + 1)) {
      const double part = last.z / (last.z - nadir.z);
      crossings.push_back({scan, last_time + part * elapsed + nadir_delay(instrument),
                           orbit::place_of(last + (nadir - last) * part).longitude});
    }
    last = nadir;
    last_time = swath.time[scan];
  }
  return crossings;
}

}  // namespace mwcdr::navigation
