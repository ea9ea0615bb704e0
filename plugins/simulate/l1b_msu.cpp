// Encodes a swath as counts in NOAA's level 1b format for MSU.
#include <mwcdr/constants.hpp>
#include <mwcdr/msu_layout.hpp>

#include "l1b.hpp"

namespace mwcdr::simulate {
namespace {

namespace msu = l1b::msu;

void put_time_code(uint8_t* record, const msu::TimeCode& code, double time) {
  const Date date = date_of(time);
  code.year_and_day.set(record, date.year % 100 * 512 + date.day_of_year);
  code.millisecond.set_raw(record, millisecond_of(date));
}

// For capitals, digits and the full stop.
uint8_t to_ebcdic(char letter) {
  if (letter >= '0' && letter <= '9') return 0xF0 + (letter - '0');
  if (letter >= 'S') return 0xE2 + (letter - 'S');
  if (letter >= 'J') return 0xD1 + (letter - 'J');
  return letter >= 'A' ? 0xC1 + (letter - 'A') : 0x4B;
}

void put_msu_scan(uint8_t* record, const Swath& swath, size_t scan) {
  const size_t first = scan * swath.views;
  msu::kScanLine.set(record, static_cast<double>(scan + 1));
  put_time_code(record, msu::kTime, swath.time[scan]);
  msu::kHeight.set(record, swath.height[scan]);
  msu::kEdgeZenith.set(record, swath.zenith_angle[first]);
  for (size_t view = 0; view < swath.views; ++view) {
    msu::kLatitude.set(record, swath.latitude[first + view], view);
    msu::kLongitude.set(record, swath.longitude[first + view], view);
  }
  for (size_t index = 0; index < swath.channel.size(); ++index) {
    const size_t channel = swath.channel[index] - 1;
    const CountScale scale({msu::kWavenumbers.at(channel)}, msu::kCountMask, msu::kIntercept,
                           msu::kSlope);
    msu::kSlope.set(record, scale.slope(), channel);
    msu::kIntercept.set(record, scale.intercept(), channel);
    msu::kNormalisation[1].set(record, 1, channel);
    const Field<uint16_t> counts = msu::counts(channel);
    for (size_t view = 0; view < swath.views; ++view)
      counts.set(record, scale.count(swath.plane(index)[first + view]), view);
    counts.set(record, scale.count(kLevel1bSpaceTemperature), msu::kSpaceRow);
    counts.set(record, scale.count(swath.target_temperature[index * swath.scans + scan]),
               msu::kWarmRow);
  }
}

}  // namespace

std::vector<uint8_t> msu_file(const Swath& swath, const FileLabel& label) {
  const size_t length =
      date_of(swath.time[0]).year < 1995 ? msu::kEarlyRecordLength : msu::kLateRecordLength;
  std::vector<uint8_t> file((swath.scans + 1) * length);
  uint8_t* header = file.data();
  msu::kSpacecraft.set(header, label.spacecraft);
  msu::kDataType.set(header, msu::kMsuDataType * 16);
  put_time_code(header, msu::kStart, swath.time.front());
  put_time_code(header, msu::kEnd, swath.time.back());
  msu::kRecordCount.set(header, static_cast<double>(swath.scans));
  const std::string name = label.name.substr(0, msu::kNameLength);
  std::transform(name.begin(), name.end(), header + msu::kName, to_ebcdic);
  for (size_t scan = 0; scan < swath.scans; ++scan)
    put_msu_scan(&file[(scan + 1) * length], swath, scan);
  return file;
}

}  // namespace mwcdr::simulate
