// Reading what all NOAA level 1b files from NOAA-15 on have in common. Errors are BadInput.
#pragma once

#include <functional>
#include <mwcdr/klm_layout.hpp>
#include <mwcdr/scan_times.hpp>
#include <mwcdr/swath_arrays.hpp>
#include <optional>
#include <string_view>
#include <vector>

namespace mwcdr::l1b {

// The whole records of a level 1b file, or of its first bytes.
struct Records {
  const uint8_t* header;
  const uint8_t* first;
  size_t length;
  size_t count;
  size_t announced;   // by the header
  bool more = false;  // what follows the last of them is not padding

  const uint8_t* operator[](size_t scan) const { return first + scan * length; }
  // Beyond the announced count, records without a date are padding.
  void drop_padding(double (*time_of_record)(const uint8_t*)) {
    while (count > std::max<size_t>(announced, 1) &&
           std::isnan(time_of_record((*this)[count - 1]))) {
      --count;
    }
  }
  // Leaves out padding, and all from the start of a second file on, and sets `more`.
  void find_end(Bytes file, double (*time_of_record)(const uint8_t*),
                const std::function<bool(Bytes)>& starts_file);
  std::vector<double> times(double (*time_of_record)(const uint8_t*)) const;
};

// Seconds since 1970; NaN if these cannot be the time of a scan.
double scan_time(int year, int day, uint32_t millisecond);
double read_time(const TimeFields& fields, const uint8_t* record);

// A scan's bits of quality_flag, from its two quality words.
uint8_t scan_flags(double time, uint32_t quality, uint32_t scan_quality);

using mwcdr::TimeSpan;
// The span in a header. Where that is garbled, it is worked out from the time of the first scan
// and the duration.
TimeSpan repair_span(TimeSpan header, double first_scan, double duration);

// From a data set name, which holds five digits of the first and two of the last; 0 if unknown.
struct OrbitNumbers {
  int first = 0;
  int last = 0;
};
OrbitNumbers orbits_in_name(std::string_view name);

// The mean of a warm target's thermometers, without those more than 1 K from their median. Leave
// out stuck ones first. NaN unless two agree. Reorders its argument.
double target_mean(std::span<double> kelvin);
constexpr bool is_stuck(uint16_t count) { return count == 0 || count == 32767 || count == 65535; }

// Where the header record starts, if this is a file of the layout's instrument.
std::optional<size_t> find_header(Bytes file, const KlmLayout& layout);
// Whether it is a file of any of the instruments.
bool starts_klm_file(Bytes bytes);

class KlmFile {
 public:
  // Needs the header and at least one whole scan.
  KlmFile(Bytes file, const KlmLayout& layout);

  const Records& records() const { return records_; }
  int spacecraft() const { return klm::kSpacecraft.raw(records_.header); }
  // As the header has it, and the same after repair_span.
  TimeSpan stated_span() const;
  TimeSpan span() const;
  std::vector<double> times() const;
  OrbitNumbers orbits() const;

  // Channels count from 0 in these, and `index` is a place among the swath's channels.
  size_t channel_at(const SwathArrays& swath, size_t index) const;
  std::vector<Band> bands(const SwathArrays& swath) const;
  // Fills in a scan's time, place, angles and flags. Returns false if the scan is not to be used.
  bool locate(size_t scan, const SwathArrays& swath) const;
  // None if the channel is flagged, or if its coefficients are blank or saturated.
  std::optional<Quadratic> calibration(size_t scan, size_t channel) const {
    const uint8_t* record = records_[scan];
    if ((klm::kCalibrationFlags.raw(record, channel) & klm::kNoGoodCalibration) != 0) return {};
    const double a0 = layout_.a0.raw(record, channel);
    const double a1 = layout_.a1.raw(record, channel);
    const double a2 = layout_.a2.raw(record, channel);
    // A dead channel need not be flagged: NOAA-15's channel 14 only saturates its coefficients.
    const double largest = std::max(std::max(std::abs(a0), std::abs(a1)), std::abs(a2));
    if (largest == 0 || largest >= std::numeric_limits<int32_t>::max()) return {};
    return Quadratic{a0 * layout_.a0.scale, a1 * layout_.a1.scale, a2 * layout_.a2.scale};
  }

 private:
  const KlmLayout& layout_;
  Records records_{};
};

}  // namespace mwcdr::l1b
