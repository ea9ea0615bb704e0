// The bits of a swath's quality_flag, as in NOAA's hydrology C-ATBD (CDRP-ATBD-0804).
#pragma once

#include <cstdint>

namespace mwcdr {

// A dead channel is a calibration error, and leaves the scan usable.
inline constexpr uint8_t kUnusableScan = 0x80;
inline constexpr uint8_t kCalibrationError = 0x40;
inline constexpr uint8_t kTimeOutOfSequence = 0x20;
inline constexpr uint8_t kDoubtfulLocation = 0x10;
inline constexpr uint8_t kTemperatureOutOfRange = 0x08;
inline constexpr uint8_t kMoonInView = 0x04;

}  // namespace mwcdr
