// Rebuilds scans for the formats that list footprints one by one, such as BUFR.
#pragma once

#include <limits>
#include <mwcdr/swath_arrays.hpp>
#include <string>
#include <vector>

namespace mwcdr {

// NaN stands for what is unknown.
struct Footprint {
  double time;  // of the footprint or of its scan, in seconds since 1970
  int view;     // from 0
  float latitude;
  float longitude;  // -180 to 360
  float zenith_angle;
  float solar_zenith_angle = std::numeric_limits<float>::quiet_NaN();
  float height = std::numeric_limits<float>::quiet_NaN();  // of the satellite, km
  int scan_line = -1;                                      // any number that tells scans apart
  int orbit = 0;
  uint8_t flags = 0;               // as in quality_flag, for every channel
  uint32_t doubtful_channels = 0;  // bit i: the calibration of the channel at place i is flagged
};

// One instrument's footprints. Those of a scan should follow one another, in the order of the
// views.
struct Footprints {
  int wmo_id = 0;  // names the satellite if `platform` is empty
  std::string platform{};
  std::string instrument{};
  std::string kind{};
  size_t channels = 0;
  std::vector<Footprint> list{};
  std::vector<float> kelvin{};  // by footprint, then in the order of the instrument's channels

  // Returns the new footprint's temperatures, all missing.
  std::span<float> add(const Footprint& footprint);
};

// The entry with this satellite, instrument, kind and channel count, added if there is none.
Footprints& footprints_like(std::vector<Footprints>& all, const Footprints& wanted);

// Seconds since 1970, or NaN if this is no time between 1978 and 2099. The second may be 60.
double footprint_time(double year, double month, double day, double hour, double minute,
                      double second);

struct RebuiltScan {
  double time;                     // of view 0
  std::vector<size_t> footprints;  // places in the list, in the order of the views
};

// In order of time. Footprints without a time, or with a view out of range, are left out.
std::vector<RebuiltScan> rebuild_scans(std::span<const Footprint> list, size_t views,
                                       double scan_period);

// `columns` holds, for each channel of the swath, its place among the footprints' temperatures.
void fill_swath(const Footprints& footprints, std::span<const RebuiltScan> scans,
                std::span<const size_t> columns, const SwathArrays& swath);

}  // namespace mwcdr
