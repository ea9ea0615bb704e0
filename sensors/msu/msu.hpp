// MSU level 1b: counts to antenna temperature. Errors are BadInput.
#pragma once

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

// Refuses a file in which most usable scans fail a check of the layout, and names that check.
void check_layout(const Records& records);

// Kelvin = e[0] + e[1] r + e[2] r^2 at r ohms, for the thermometers 1A, 1B, 2A and 2B.
using PrtPolynomials = std::array<std::array<double, 3>, 4>;

// Without polynomials, a target's temperature is what the file's calibration makes of its counts.
void read_scans(const Records& records, const std::optional<PrtPolynomials>& prts,
                const SwathArrays& swath);

}  // namespace mwcdr::l1b::msu
