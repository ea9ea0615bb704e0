// Byte layouts of NOAA level 1b files from NOAA-15 on (KLM User's Guide 8.3.1.6 and 8.3.1.7).
// A file is a header record and then one record of the same length for each scan. Views, channels
// and thermometers count from 0 here. Only AMSU-A has been checked against real files.
#pragma once

#include <array>
#include <mwcdr/field.hpp>

namespace mwcdr::l1b {

// The lengths of the optional text before the header record: none, CLASS and TBM.
inline constexpr std::array<size_t, 3> kPrefixLengths = {0, 512, 122};

struct TimeFields {
  Field<uint16_t> year;
  Field<uint16_t> day;  // of the year, from 1
  Field<uint32_t> millisecond;
};

namespace klm {

// The header record.
inline constexpr size_t kSite = 0;  // 3 letters, such as NSS
inline constexpr Field<uint16_t> kFormatVersion{4};
inline constexpr Field<uint16_t> kRecordLength{10};
inline constexpr Field<uint16_t> kHeaderRecords{14};
inline constexpr size_t kName = 22;  // NSS.AMAX.NK.D11172.S2050.E2244.B6813941.GC
inline constexpr size_t kNameLength = 42;
inline constexpr Field<uint16_t> kSpacecraft{72};  // klm_code in satellites.csv
inline constexpr Field<uint16_t> kDataType{76};
inline constexpr Field<uint32_t> kStartDaySince1950{80};
inline constexpr TimeFields kStart{{84}, {86}, {88}};
inline constexpr Field<uint32_t> kEndDaySince1950{92};
inline constexpr TimeFields kEnd{{96}, {98}, {100}};

// A data record.
inline constexpr Field<uint16_t> kScanLine{0};
inline constexpr TimeFields kTime{{2}, {4}, {8}};
inline constexpr Field<uint16_t> kScanBits{12};
inline constexpr uint32_t kSouthbound = bit(15);
inline constexpr Field<uint32_t> kQuality{24};
inline constexpr uint32_t kDoNotUse = bit(31);
inline constexpr uint32_t kTimeError = bit(30);
inline constexpr uint32_t kNotCalibrated = bit(28);
inline constexpr uint32_t kNotLocated = bit(27);
inline constexpr Field<uint32_t> kScanQuality{28};
inline constexpr uint32_t kLocationDoubts = 0xF8;
inline constexpr Field<uint16_t> kCalibrationFlags{32};  // by channel
inline constexpr uint32_t kNoWarmCounts = bit(5);
inline constexpr uint32_t kNoSpaceCounts = bit(4);
inline constexpr uint32_t kNoPrts = bit(3);
inline constexpr uint32_t kNoGoodCalibration = kNoWarmCounts | kNoSpaceCounts | kNoPrts;

}  // namespace klm

// What every instrument has, each in its own place.
struct KlmLayout {
  const char* instrument;
  const char* name_code;
  uint16_t data_type;
  size_t record_length;
  size_t views;
  size_t channels;
  int first_channel;   // the instrument's own number for channel 0
  double scan_period;  // s
  // The header record.
  Field<uint16_t> record_count;
  Field<int32_t> wavenumber, band_offset, band_slope;  // by channel
  // A data record.
  Field<int32_t> a2, a1, a0;  // by channel; radiance = a0 + a1 count + a2 count^2
  Field<uint16_t> height;     // km
  Field<int16_t> solar_zenith, zenith, relative_azimuth;  // by view, degrees
  Field<int32_t> latitude, longitude;                     // by view, degrees
};

// Thermometer j reads k0 + k1 x + k2 x^2 + k3 x^3 kelvin at the count x.
template <class Coefficient>
struct Thermometers {
  Field<uint16_t> count;                // in a data record
  std::array<Field<Coefficient>, 4> k;  // in the header record

  double kelvin(const uint8_t* header, const uint8_t* record, size_t j) const {
    const double x = count.raw(record, j);
    return k[0].value(header, j) +
           x * (k[1].value(header, j) + x * (k[2].value(header, j) + x * k[3].value(header, j)));
  }
};

namespace amsua {

inline constexpr KlmLayout kLayout{.instrument = "AMSU-A",
                                   .name_code = "AMAX",
                                   .data_type = 10,
                                   .record_length = 2560,
                                   .views = 30,
                                   .channels = 15,
                                   .first_channel = 1,
                                   .scan_period = 8,
                                   .record_count{144},
                                   .wavenumber{688, 1e-6, 12},
                                   .band_offset{692, 1e-6, 12},
                                   .band_slope{696, 1e-6, 12},
                                   .a2{80, 1e-19, 12},
                                   .a1{84, 1e-13, 12},
                                   .a0{88, 1e-9, 12},
                                   .height{470, 0.1},
                                   .solar_zenith{472, 0.01, 6},
                                   .zenith{474, 0.01, 6},
                                   .relative_azimuth{476, 0.01, 6},
                                   .latitude{652, 1e-4, 8},
                                   .longitude{656, 1e-4, 8}};

// One of the two boxes, A1 and A2.
struct Unit {
  Field<uint8_t> mode;
  Thermometers<int32_t> thermometers;
  size_t first_channel;
  Field<uint16_t> scene;  // of its first channel, by view; each further channel is 2 bytes on
  Field<uint16_t> space;  // likewise, for the two samples
  Field<uint16_t> warm;
};
inline constexpr uint8_t kFullScan = 0x02;  // in a unit's mode

inline constexpr Unit kA1{
    .mode{900},
    .thermometers{{1984}, {{{976, 1e-4, 16}, {980, 1e-9, 16}, {984, 1e-16, 16}, {988, 1e-20, 16}}}},
    .first_channel = 2,
    .scene{912, 1, 34},
    .space{1932, 1, 26},
    .warm{2084, 1, 26}};
inline constexpr Unit kA2{
    .mode{2188},
    .thermometers{{2444},
                  {{{1920, 1e-4, 16}, {1924, 1e-9, 16}, {1928, 1e-16, 16}, {1932, 1e-20, 16}}}},
    .first_channel = 0,
    .scene{2196, 1, 8},
    .space{2436, 1, 4},
    .warm{2488, 1, 4}};

// An antenna with its warm target. The numbers are those of its unit's thermometers.
struct Module {
  const Unit* unit;
  size_t multiplexer;
  size_t shelf;
  size_t first_prt;
  size_t prts;
};
// A1-1, A1-2 and A2.
inline constexpr std::array<Module, 3> kModules = {
    {{&kA1, 4, 32, 35, 5}, {&kA1, 5, 33, 40, 5}, {&kA2, 2, 10, 12, 7}}};
inline constexpr std::array<size_t, 15> kModuleOfChannel = {2, 2, 1, 1, 1, 0, 0, 1,
                                                            0, 0, 0, 0, 0, 0, 0};

constexpr const Unit& unit_of(size_t channel) { return channel < 2 ? kA2 : kA1; }
// A channel's row of Unit::scene, Unit::space or Unit::warm.
constexpr Field<uint16_t> counts_of(Field<uint16_t> Unit::*view, size_t channel) {
  return (unit_of(channel).*view).moved(2 * (channel - unit_of(channel).first_channel));
}

inline constexpr Field<uint16_t> kA1Status{2142};
inline constexpr uint32_t kPrimaryOscillator = bit(3);
inline constexpr uint32_t kMoonDetected = bit(7);   // in the calibration flags; from memory
inline constexpr Field<uint8_t> kMoonCounts{2528};  // by channel: what it adds to the space view

// The header's tables for recalibration. Each has three values, for three reference temperatures.
inline constexpr Field<int16_t> kUsesMultiplexer{210};       // by module; else the shelf
inline constexpr Field<int16_t> kShelfReference{216, 0.01};  // [module, then oscillator 2][3]
inline constexpr Field<int16_t> kMultiplexerReference{240, 0.01};
inline constexpr Field<int16_t> kWarmCorrection{264, 0.001};      // [channel][4], K
inline constexpr Field<int16_t> kSpaceCorrection{270, 0.001, 8};  // by channel, K
inline constexpr Field<int32_t> kNonlinearity{420, 1e-6};         // [channel][3]
// Channels 9 to 14 on their second oscillator.
inline constexpr Field<int16_t> kWarmCorrection2{384, 0.001};  // [6][3]
inline constexpr Field<int32_t> kNonlinearity2{600, 1e-6};     // [6][3]

}  // namespace amsua

// What AMSU-B and MHS share.
namespace humidity {

constexpr KlmLayout layout(const char* instrument, const char* name_code, uint16_t data_type,
                           int first_channel, size_t band_constants) {
  return {.instrument = instrument,
          .name_code = name_code,
          .data_type = data_type,
          .record_length = 3072,
          .views = 90,
          .channels = 5,
          .first_channel = first_channel,
          .scan_period = 8.0 / 3,
          .record_count{132},
          .wavenumber{band_constants, 1e-6, 12},
          .band_offset{band_constants + 4, 1e-6, 12},
          .band_slope{band_constants + 8, 1e-6, 12},
          .a2{60, 1e-16, 12},
          .a1{64, 1e-10, 12},
          .a0{68, 1e-6, 12},
          .height{210, 0.1},
          .solar_zenith{212, 0.01, 6},
          .zenith{214, 0.01, 6},
          .relative_azimuth{216, 0.01, 6},
          .latitude{752, 1e-4, 8},
          .longitude{756, 1e-4, 8}};
}

// By view: 90 of the Earth, 4 of space, 4 of the warm target.
constexpr Field<uint16_t> scene_counts(size_t channel) { return {1482 + 2 * channel, 1, 12}; }
constexpr Field<uint16_t> space_counts(size_t channel) { return {2570 + 2 * channel, 1, 12}; }
constexpr Field<uint16_t> warm_counts(size_t channel) { return {2618 + 2 * channel, 1, 12}; }

// The counts that undo the interference of the satellite's transmitters.
struct Interference {
  Field<int16_t> table;            // header: [STX-1, -2, -3, SARR][21 views][channel]
  Field<int16_t> reference_power;  // header: STX-1, -2, -3, SARR
  Field<int16_t> power;            // data record: STX-1, -2, -3, SARR-A, SARR-B
};

}  // namespace humidity

namespace amsub {

inline constexpr KlmLayout kLayout = humidity::layout("AMSU-B", "AMBX", 11, 16, 324);
inline constexpr humidity::Interference kInterference{{1000}, {1848, 0.1}, {2792}};
inline constexpr Field<uint16_t> kMode{2682};
inline constexpr uint32_t kNormalScan = bit(2);
inline constexpr size_t kPrtCount = 7;
inline constexpr Thermometers<int16_t> kPrts{
    {2700}, {{{560, 1e-2, 8}, {562, 1e-7, 8}, {564, 1e-12, 8}, {566, 1e-18, 8}}}};

}  // namespace amsub

namespace mhs {

inline constexpr KlmLayout kLayout = humidity::layout("MHS", "MHSX", 12, 1, 416);
inline constexpr humidity::Interference kInterference{{886}, {1734, 0.1}, {2854}};
inline constexpr Field<uint8_t> kMode{22};
inline constexpr uint8_t kScanMode = 3;
inline constexpr uint32_t kMoonInSpaceView = bit(17);  // in the scan quality
inline constexpr Field<uint8_t> kBadPositions{2672};   // view 0 is bit 0 of the first byte
inline constexpr size_t kPrtCount = 5;
inline constexpr Field<int32_t> kPrtKelvin{2768, 0.001};

}  // namespace mhs

}  // namespace mwcdr::l1b
