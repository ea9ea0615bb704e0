// A BUFR message unpacked by ecCodes, which is kept from printing and from aborting.
#pragma once

#include <mwcdr/bufr_frames.hpp>
#include <mwcdr/context.hpp>

struct grib_handle;

namespace mwcdr {

class CodesLock;

// Holds the host's "eccodes" lock while it lives. Errors are BadInput, but a failed assertion in
// ecCodes stops the run.
class BufrMessage {
 public:
  explicit BufrMessage(const BufrFrame& frame);

  // One value for each subset, NaN where missing: those of a key's occurrence number `rank`, from
  // 1. If the message is not compressed, all its subsets must have the same layout.
  std::vector<double> values(const std::string& key, int rank = 1) const;
  // The time of each subset, from the keys year to second, as by footprint_time.
  std::vector<double> times() const;

 private:
  std::vector<double> array(const std::string& key) const;

  std::shared_ptr<CodesLock> lock_;
  size_t subsets_;
  bool compressed_;
  std::unique_ptr<grib_handle, int (*)(grib_handle*)> handle_;
};

// A code or flag word as an integer; `fallback` if it is missing.
inline int bufr_integer(double value, int fallback) {
  return std::abs(value) < 1e9 ? static_cast<int>(value) : fallback;
}

}  // namespace mwcdr
