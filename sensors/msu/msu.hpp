// MSU level 1b: counts to antenna temperature. Errors are BadInput.
#pragma once

#include <map>
#include <mwcdr/klm.hpp>
#include <mwcdr/msu_layout.hpp>

namespace mwcdr::l1b::msu {

// Where the header record starts, if this is an MSU file.
std::optional<size_t> find_header(Bytes file);

// Needs the header and at least one whole scan. Finds the record length from the time codes.
Records find_records(Bytes file);
TimeSpan stated_span(const Records& records);
std::vector<double> scan_times(const Records& records);
OrbitNumbers orbits_of(const Records& records);

// One data record.
struct Scan {
  const uint8_t* record;

  double time() const;
  bool is_usable() const;
  bool is_good(size_t row) const { return (kRowQuality.raw(record, row) & kBadRow) == 0; }
  int count(size_t channel, size_t row) const {
    return counts(channel).raw(record, row) & kCountMask;
  }
  bool is_calibrated(size_t channel) const { return kSlope.raw(record, channel) != 0; }
  // By the file's own coefficients.
  double radiance(size_t channel, double count) const;
};

// msu/limits.toml, which explains them.
struct Limits {
  std::array<double, 2> height;  // km, least and greatest
  std::array<double, 2> target;  // K, like the rest
  double between_thermometers;
  double from_estimate;
  double from_estimate_in_a_scan;
};

// Refuses a file in which most usable scans fail a check of the layout, and names that check.
void check_layout(const Records& records, const Limits& limits);

// Kelvin = e[0] + e[1] r + e[2] r^2 at r ohms, for the thermometers 1A, 1B, 2A and 2B.
using PrtPolynomials = std::array<std::array<double, 3>, 4>;

// A target's temperature is an estimate: what the file's calibration makes of its counts. A channel
// in `curvatures`, by its own number, has its counts C made linear as C + curvature C^2, in place
// of the file's way.
void read_scans(const Records& records, const std::map<int, double>& curvatures,
                const SwathArrays& swath);

enum TargetFault { kNoReading, kOutOfRange, kPairDisagrees, kFarFromEstimate, kTargetFaults };

struct TargetCheck {
  double excess;          // K: the median of the thermometers less the estimate
  bool is_taken = false;  // A quarter of the scans or more are sound.
  std::array<size_t, kTargetFaults> faults{};  // scans
};

// Puts the thermometers' mean in place of a channel's estimates, unless too few scans are sound. A
// faulty scan among sound ones gets the estimate plus the excess, so that it makes no step.
TargetCheck take_thermometers(const Records& records, size_t channel, const PrtPolynomials& prts,
                              const Limits& limits, std::span<float> target);

}  // namespace mwcdr::l1b::msu
