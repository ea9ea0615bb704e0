// Encodes a swath as counts in NOAA's level 1b format for MSU.
#include <mwcdr/constants.hpp>
#include <mwcdr/msu_layout.hpp>
#include <mwcdr/table.hpp>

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

// Of the thermometers 1A, 1B, 2A and 2B: T = e[0] + e[1] r + e[2] r^2 at r ohms.
using Thermometers = std::vector<std::array<double, 3>>;

// Empty for a satellite that the table lacks.
Thermometers thermometers_of(const Context& context, const std::string& platform) {
  const Table& table = context.table("msu/thermometers.csv", [](const std::string& path) {
    return Table::read_with(path, {"platform prt e0 e1 e2"});
  });
  Thermometers found;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (table.text(row, "platform") != platform) continue;
    found.resize(4);
    found[table.choice(row, "prt", {"1A", "1B", "2A", "2B"})] = {
        table.number(row, "e0"), table.number(row, "e1"), table.number(row, "e2")};
  }
  return found;
}

// The references leave room for 240 to 300 K, in steps of 0.025 K.
void put_thermometers(uint8_t* record, size_t target, double kelvin, const Thermometers& all) {
  constexpr double kLowCount = 600;
  constexpr double kSpanCounts = 2000;
  for (size_t side = 0; side < 2 && !all.empty(); ++side) {
    const auto [e0, e1, e2] = all[2 * target + side];
    const double ohms = 2 * (kelvin - e0) / (e1 + std::sqrt(e1 * e1 + 4 * e2 * (kelvin - e0)));
    const Field<uint16_t> words = msu::thermometers(side);
    words.set(record, kLowCount, msu::kLowReferenceRow);
    words.set(record, kLowCount + kSpanCounts, msu::kHighReferenceRow);
    words.set(record, kLowCount + kSpanCounts * (ohms - msu::kLowOhms) / msu::kSpanOhms,
              msu::kFirstPrtRow + target);
  }
}

void put_msu_scan(uint8_t* record, const Swath& swath, size_t scan,
                  const Thermometers& thermometers) {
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
    const float target = swath.target_temperature[index * swath.scans + scan];
    counts.set(record, scale.count(target), msu::kWarmRow);
    put_thermometers(record, channel / 2, target, thermometers);
  }
}

}  // namespace

std::vector<uint8_t> msu_file(const Context& context, const std::string& platform,
                              const Swath& swath, const FileLabel& label) {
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
  const Thermometers thermometers = thermometers_of(context, platform);
  for (size_t scan = 0; scan < swath.scans; ++scan)
    put_msu_scan(&file[(scan + 1) * length], swath, scan, thermometers);
  return file;
}

}  // namespace mwcdr::simulate
