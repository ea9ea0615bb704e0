// The files and scans that a satellite makes, once they are thinned and some are lost.
#pragma once

#include <mwcdr/instrument.hpp>

#include "fleet.hpp"

namespace mwcdr::simulate {

// Of about one orbit each, unless the scans are thinned.
inline constexpr int kFilesPerDay = 14;

// Evenly spaced, at whole steps from the day's first.
struct ScanTimes {
  double origin;
  double step;
  double first;  // steps
  size_t count;

  double operator[](size_t scan) const {
    return origin + (first + static_cast<double>(scan)) * step;
  }
};

class Schedule {
 public:
  // From the options days, footprints, loss, seed, dirty and vary.
  explicit Schedule(const Context& context);

  // One scan in this many is kept.
  double stride(const Instrument& instrument) const;
  // Each ends just before the next would start. Thinned files are half a day long.
  std::vector<Period> files(const std::string& platform, const Instrument& instrument,
                            int month) const;
  // Those from the start to the end, both included, of a period within one day.
  ScanTimes scans(const Instrument& instrument, Period period) const;

 private:
  std::map<std::string, double> footprints_;
  int64_t days_;
  double loss_;
  Key losses_;
  Key shifts_;
  bool staggered_;
};

}  // namespace mwcdr::simulate
