// Where a parser puts a swath. It needs no host, so a parser can be tested and fuzzed alone.
#pragma once

#include <cstdint>
#include <mwcdr/planck.hpp>
#include <mwcdr/quality_flags.hpp>
#include <span>

namespace mwcdr {

// What recalibration needs. Each is by channel and scan, unless it says otherwise.
struct CountArrays {
  std::span<uint16_t> scene;  // by channel, scan and view
  std::span<float> space;     // mean of the scan's space views
  std::span<float> warm;
  std::span<float> space_temperature;  // K, with the instrument's corrections
  std::span<float> warm_temperature;
  std::span<float> nonlinearity;  // per unit of radiance
  std::span<double> band;         // for each channel: wavenumber, offset, slope

  bool wanted() const { return !scene.empty(); }
  void set_band(size_t index, const Band& constants) const {
    band[3 * index] = constants.wavenumber;
    band[3 * index + 1] = constants.offset;
    band[3 * index + 2] = constants.slope;
  }
};

// As mwcdr::Swath, with every value missing at first. An optional array that nobody wants is empty.
struct SwathArrays {
  size_t scans = 0;
  size_t views = 0;
  std::span<const int32_t> channel{};
  std::span<double> time{};
  std::span<float> height{};
  std::span<int8_t> ascending{};
  std::span<float> latitude{};
  std::span<float> longitude{};
  std::span<float> zenith_angle{};
  std::span<float> temperature{};
  std::span<float> target_temperature{};
  std::span<float> solar_zenith_angle{};
  std::span<uint8_t> quality_flag{};
  CountArrays counts{};

  // The place of a channel's scan in the arrays that are by channel and scan.
  size_t row(size_t index, size_t scan) const { return index * scans + scan; }
  float* temperatures(size_t index, size_t scan) const {
    return &temperature[row(index, scan) * views];
  }
  void flag(size_t index, size_t scan, uint8_t bits) const {
    if (!quality_flag.empty()) quality_flag[row(index, scan)] |= bits;
  }
  void flag_scan(size_t scan, uint8_t bits) const {
    for (size_t index = 0; index < channel.size(); ++index) flag(index, scan, bits);
  }
};

}  // namespace mwcdr
