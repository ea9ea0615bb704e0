// When a satellite crosses the equator, from its footprints alone.
#pragma once

#include <mwcdr/normal_equations.hpp>
#include <optional>
#include <span>

namespace mwcdr::grid {

// The positions of one scan's views, left to right; some may be missing.
struct ScanLine {
  std::span<const float> latitude;
  std::span<const float> longitude;
};

// What one scan says: its local time, turned to the northbound side, and how far it lies past
// the equator and off the middle of the scan.
struct CrossingSample {
  double hours;
  double north;
  double offset;
};

// `time` is in seconds since 1970 UTC. Nothing for a scan outside the tropics.
std::optional<CrossingSample> crossing_sample(const ScanLine& scan, double time, bool ascending);

// Fits local time near the equator as a plane in latitude and view. That needs no two scans on
// either side of the equator, so it serves thinned data too.
class CrossingTimeFit {
 public:
  void add(const CrossingSample& sample);
  // Mean local solar time of the northbound crossing, 0 to 24; NaN with no scan in the tropics.
  double hours() const;

 private:
  std::optional<double> first_;  // times are fitted as departures from it, to step over midnight
  NormalEquations<3> plane_;
};

}  // namespace mwcdr::grid
