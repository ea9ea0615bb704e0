// Swaths as NOAA level 1b files, with a linear calibration.
#pragma once

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/field.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/klm_layout.hpp>
#include <mwcdr/planck.hpp>

namespace mwcdr::simulate {

// Counts that are linear in radiance, from a little below zero to 360 K.
class CountScale {
 public:
  // The coefficients are rounded as these fields will hold them.
  CountScale(Band band, double largest_count, Field<int32_t> intercept, Field<int32_t> slope)
      : band_(band),
        slope_(rounded(band.radiance(360) / (0.95 * largest_count), slope)),
        intercept_(rounded(-0.05 * largest_count * slope_, intercept)),
        largest_(largest_count) {}

  double slope() const { return slope_; }
  double intercept() const { return intercept_; }
  // A missing temperature gets the count 0, whose radiance is negative.
  double count(double kelvin) const {
    return kelvin > 0 ? std::min((band_.radiance(kelvin) - intercept_) / slope_, largest_) : 0;
  }

 private:
  static double rounded(double value, Field<int32_t> field) {
    return std::round(value / field.scale) * field.scale;
  }

  Band band_;
  double slope_;
  double intercept_;
  double largest_;
};

struct FileLabel {
  int spacecraft;    // its code
  std::string name;  // the data set's
};

inline uint32_t millisecond_of(const Date& date) {
  return static_cast<uint32_t>(std::llround(date.seconds * 1000));
}

// The swath needs target temperatures and a time for each scan.
std::vector<uint8_t> msu_file(const Context& context, const std::string& platform,
                              const Swath& swath, const FileLabel& label);
std::vector<uint8_t> klm_file(const Swath& swath, const FileLabel& label,
                              const l1b::KlmLayout& layout, const Instrument& instrument);

}  // namespace mwcdr::simulate
