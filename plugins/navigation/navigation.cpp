// Sets scans against the predicted track, finds clock jumps and bad pointing, and resets heights.
#include "navigation.hpp"

#include <mwcdr/constants.hpp>

#include "track.hpp"

namespace mwcdr::navigation {
namespace {

constexpr double kFurthestKm = 100;
constexpr double kWidestDegrees = 1;

enum class Verdict { kUnlocated, kOnTrack, kAstray };

class TrackChecker {
 public:
  TrackChecker(const Swath& swath, const Instrument& instrument, const orbit::Sgp4& orbit)
      : swath_(swath), instrument_(instrument), orbit_(orbit), verdicts_(swath.scans) {
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      if (std::isnan(nadir_of(swath, scan).x + swath.time[scan])) continue;
      verdicts_[scan] = fits(scan, swath.time[scan]) ? Verdict::kOnTrack : Verdict::kAstray;
    }
  }

  TrackCheck run() {
    TrackCheck result;
    retime(false, result.retimed);
    retime(true, result.retimed);
    for (size_t scan = 0; scan < swath_.scans; ++scan) {
      if (verdicts_[scan] == Verdict::kAstray) result.astray.push_back(scan);
    }
    return result;
  }

 private:
  bool fits(size_t scan, double time) const {
    const orbit::Place below = orbit_.place(time + nadir_delay(instrument_));
    return (orbit::earth_fixed({below.latitude, below.longitude}) - nadir_of(swath_, scan))
               .length() <= kFurthestKm;
  }

  // The orbit alone cannot tell a wrong time from a wrong place along the track. So a new time is
  // taken only from the scanner's own rhythm, counted on from a good scan, or from the jump of the
  // scan before, and only if it puts the scan on the orbit.
  void retime(bool backward, std::vector<size_t>& retimed) {
    double expected = kMissing;
    double jump = kMissing;
    for (size_t step = 0; step < swath_.scans; ++step) {
      const size_t scan = backward ? swath_.scans - 1 - step : step;
      double& time = swath_.time[scan];
      expected += backward ? -instrument_.scan_period : instrument_.scan_period;
      for (const double candidate : {expected, time - jump}) {
        // A scan that keeps the rhythm has the right time, and its place is at fault.
        if (verdicts_[scan] != Verdict::kAstray || !(std::abs(candidate - time) > 1)) continue;
        if (!fits(scan, candidate)) continue;
        jump = time - candidate;
        time = candidate;
        verdicts_[scan] = Verdict::kOnTrack;
        retimed.push_back(scan);
      }
      if (verdicts_[scan] == Verdict::kOnTrack) expected = time;
    }
  }

  const Swath& swath_;
  const Instrument& instrument_;
  const orbit::Sgp4& orbit_;
  std::vector<Verdict> verdicts_;
};

}  // namespace

TrackCheck check_track(const Swath& swath, const Instrument& instrument, const orbit::Sgp4& orbit) {
  return TrackChecker(swath, instrument, orbit).run();
}

bool is_mispointed(const Swath& swath, const Instrument& instrument, size_t scan) {
  orbit::Place above = orbit::place_of(nadir_of(swath, scan));
  above.height = swath.height[scan];
  const orbit::Vector satellite = orbit::earth_fixed(above);
  const orbit::Vector down = nadir_of(swath, scan) - satellite;
  const auto is_off = [&](size_t view) {
    const double degrees =
        down.angle_to(footprint_of(swath, scan, view) - satellite) / kRadiansPerDegree;
    return std::abs(degrees - std::abs(instrument.scan_angle(static_cast<int>(view)))) >
           kWidestDegrees;
  };
  return is_off(0) || is_off(swath.views - 1);
}

// sin(zenith) = (1 + height / radius) sin(scan angle)
void set_height(const Swath& swath, const Instrument& instrument, size_t scan, double height) {
  swath.height[scan] = static_cast<float>(height);
  for (size_t view = 0; view < swath.views; ++view) {
    float& zenith = swath.zenith_angle[scan * swath.views + view];
    const double sine = std::sin(instrument.scan_angle(static_cast<int>(view)) * kRadiansPerDegree);
    if (!std::isnan(zenith))
      zenith = std::abs(std::asin((1 + height / kEarthRadius) * sine)) / kRadiansPerDegree;
  }
}

}  // namespace mwcdr::navigation
