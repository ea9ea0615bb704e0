// The byte layout of MSU level 1b files, TIROS-N to NOAA-14 (POD User's Guide 4.3). A file is a
// header record and then one record of the same length for each scan. Views and channels count
// from 0 here.
//
// UNVERIFIED ON REAL DATA. The header is that of AVHRR and HIRS/2, known from their decoders. The
// data record is from memory, in the conventions of HIRS/2; RSS's published constants confirm its
// rows, thermometer words and resistances, but no byte offset. Every offset is in this file.
#pragma once

#include <array>
#include <mwcdr/field.hpp>

namespace mwcdr::l1b::msu {

inline constexpr size_t kEarlyRecordLength = 440;  // before 1995
inline constexpr size_t kLateRecordLength = 437;
inline constexpr size_t kViews = 11;
inline constexpr size_t kChannels = 4;
inline constexpr double kScanPeriod = 25.6;  // s
inline constexpr double kViewStep = 9.47;    // degrees
inline constexpr std::array<double, kChannels> kWavenumbers = {1.67783, 1.79257, 1.83327, 1.93300};

struct TimeCode {
  Field<uint16_t> year_and_day;  // two-digit year << 9 | day of the year
  Field<uint32_t> millisecond;   // in the low 27 bits
};

// The header record.
inline constexpr Field<uint8_t> kSpacecraft{0};  // pod_code in satellites.csv
inline constexpr Field<uint8_t> kDataType{1};    // in the high four bits
inline constexpr uint8_t kMsuDataType = 6;
inline constexpr TimeCode kStart{{2}, {4}};
inline constexpr Field<uint16_t> kRecordCount{8};
inline constexpr TimeCode kEnd{{10}, {12}};
inline constexpr size_t kName = 40;  // in EBCDIC; empty before November 1985
inline constexpr size_t kNameLength = 42;

// A data record.
inline constexpr Field<uint16_t> kScanLine{0};
inline constexpr TimeCode kTime{{2}, {4}};
inline constexpr Field<uint32_t> kQuality{8};
inline constexpr uint32_t kTimeError = bit(27);
inline constexpr uint32_t kNotLocated = bit(25);
inline constexpr uint32_t kNotCalibrated = bit(23);
// Also: fatal, fill, dwell, scan disabled, and errors in the scan and mirror sequences.
inline constexpr uint32_t kUnusable = kTimeError | kNotLocated | kNotCalibrated | bit(31) |
                                      bit(29) | bit(28) | bit(20) | bit(19) | bit(18);
// By channel: radiance = intercept + slope (l0 + l1 count + l2 count^2 + l3 count^3).
inline constexpr Field<int32_t> kSlope{16, 0x1p-30, 8};
inline constexpr Field<int32_t> kIntercept{20, 0x1p-22, 8};
inline constexpr std::array<Field<int32_t>, 4> kNormalisation = {
    {{48, 0x1p-22, 16}, {52, 0x1p-30, 16}, {56, 0x1p-44, 16}, {60, 0x1p-56, 16}}};
inline constexpr Field<int16_t> kHeight{112};                // km
inline constexpr Field<int16_t> kEdgeZenith{114, 0x1p-7};    // degrees
inline constexpr Field<int16_t> kLatitude{116, 0x1p-7, 4};   // by view
inline constexpr Field<int16_t> kLongitude{118, 0x1p-7, 4};  // by view

// The instrument's words, in rows: the Earth views, then space and the warm target.
inline constexpr size_t kSpaceRow = 11;
inline constexpr size_t kWarmRow = 12;
inline constexpr uint16_t kCountMask = 0x0FFF;
constexpr Field<uint16_t> counts(size_t channel) { return {166 + 2 * channel, 1, 16}; }
// By row, for the electronics A (0) or B (1).
constexpr Field<uint16_t> thermometers(size_t side) { return {162 + 2 * side, 1, 16}; }
inline constexpr size_t kLowReferenceRow = 0;
inline constexpr size_t kHighReferenceRow = 1;
inline constexpr size_t kFirstPrtRow = 7;  // the target of channels 0 and 1; then that of 2 and 3
// Resistance = kLowOhms + kSpanOhms (PRT - low) / (high - low).
inline constexpr double kLowOhms = 495.6;
inline constexpr double kSpanOhms = 107.8;

inline constexpr Field<uint8_t> kRowQuality{384};  // by row
inline constexpr uint8_t kBadRow = 0xFE;

}  // namespace mwcdr::l1b::msu
