// A channel's noise: measured from its own footprints, and judged over time.
#pragma once

#include <array>
#include <cstdint>
#include <mwcdr/dataset.hpp>
#include <span>
#include <vector>

namespace mwcdr {

// One channel's temperatures, with the time of each scan. A scan without a time is not used.
struct ScanValues {
  float at(size_t scan, size_t view) const { return kelvin[scan * scan_step + view * view_step]; }

  std::span<const float> kelvin;
  std::span<const double> time;
  size_t views;
  size_t scan_step;  // between neighbours in `kelvin`
  size_t view_step;
};

struct Noise {
  float kelvin = kMissing;  // of one footprint; NaN if too few have neighbours
  size_t samples = 0;
};

// From second differences along the track, which no steady gradient enters, and without the few
// that storms and coasts make large. Where scans have been thinned, the differences are taken
// across the track; those do not see noise that a whole scan shares.
Noise measure_noise(const ScanValues& values, double scan_period);

// The same over many swaths, as the rms of stretches of about an orbit. It does not depend on how
// the scans are divided among the swaths.
class NoiseTally {
 public:
  // The views of a scan must lie next to each other, and their number must not change.
  void add(const ScanValues& values, double scan_period);
  // K; NaN if too few footprints have had neighbours.
  float kelvin() const;

 private:
  void close_stretch();

  std::array<std::vector<float>, 2> last_;  // the last two scans that had a value
  std::array<double, 2> last_times_{kMissing, kMissing};
  std::vector<float> along_;  // sizes of the open stretch's differences
  std::vector<float> across_;
  size_t open_scans_ = 0;
  size_t closed_scans_ = 0;
  double variance_ = 0;  // K2, summed over the closed scans
};

// For each of a series of noises, the level from which it has jumped, or NaN. A jump is to over
// twice the median of the last twelve that had not jumped, and to over `specified`, if known.
std::vector<float> noise_before_jumps(std::span<const float> noise, double specified);

}  // namespace mwcdr
