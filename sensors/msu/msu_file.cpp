#include <mwcdr/error.hpp>

#include "msu.hpp"

namespace mwcdr::l1b::msu {
namespace {

double read_time_code(const TimeCode& code, const uint8_t* record) {
  const int packed = code.year_and_day.raw(record);
  const int year = packed >> 9;
  if (year > 99) return std::numeric_limits<double>::quiet_NaN();
  return scan_time(year + (year > 75 ? 1900 : 2000), packed & 0x1FF,
                   code.millisecond.raw(record) & (bit(27) - 1));
}

// How many of the first records, at this length, have a time within a day of the header's.
int dated_records(Bytes file, size_t length) {
  constexpr size_t kEnough = 32;  // These lie within the bytes that a survey is given.
  const double start = read_time_code(kStart, file.data());
  int dated = 0;
  for (size_t record = 1; record <= kEnough && (record + 1) * length <= file.size(); ++record) {
    if (std::abs(read_time_code(kTime, &file[record * length]) - start) < 86400) ++dated;
  }
  return dated;
}

// Only the characters of the name's block of orbit numbers; ASCII passes through.
char from_ebcdic(uint8_t code) {
  if (code >= 0xF0 && code <= 0xF9) return static_cast<char>('0' + (code - 0xF0));
  return code == 0x4B ? '.' : code == 0xC2 ? 'B' : static_cast<char>(code);
}

}  // namespace

std::optional<size_t> find_header(Bytes file) {
  for (const size_t prefix : kPrefixLengths) {
    if (file.size() < prefix + kName) continue;
    const uint8_t* header = &file[prefix];
    const int spacecraft = kSpacecraft.raw(header);
    if (spacecraft >= 1 && spacecraft <= 8 && kDataType.raw(header) >> 4 == kMsuDataType &&
        !std::isnan(read_time_code(kStart, header))) {
      return prefix;
    }
  }
  return std::nullopt;
}

Records find_records(Bytes file) {
  const std::optional<size_t> prefix = find_header(file);
  if (!prefix) throw BadInput("not an MSU level 1b file");
  file = file.subspan(*prefix);
  if (file.size() < 2 * kLateRecordLength) {
    throw BadInput("cut short: it ends before its first whole scan");
  }
  const int early = dated_records(file, kEarlyRecordLength);
  const int late = dated_records(file, kLateRecordLength);
  if (early == 0 && late == 0) {
    throw BadInput(
        "its MSU records are neither 440 nor 437 bytes long; selective and unpacked orders "
        "cannot be read");
  }
  const size_t length = early > late ? kEarlyRecordLength : kLateRecordLength;
  Records records{file.data(), &file[length], length, file.size() / length - 1,
                  kRecordCount.raw(file.data())};
  records.drop_padding([](const uint8_t* record) { return Scan{record}.time(); });
  return records;
}

TimeSpan span_of(const Records& records) {
  return repair_span({read_time_code(kStart, records.header), read_time_code(kEnd, records.header)},
                     Scan{records[0]}.time(), static_cast<double>(records.announced) * kScanPeriod);
}

OrbitNumbers orbits_of(const Records& records) {
  std::string name(kNameLength, ' ');
  std::transform(records.header + kName, records.header + kName + kNameLength, name.begin(),
                 from_ebcdic);
  return orbits_in_name(name);
}

double Scan::time() const { return read_time_code(kTime, record); }

bool Scan::is_usable() const {
  return (kQuality.raw(record) & kUnusable) == 0 && !std::isnan(time());
}

double Scan::radiance(size_t channel, double count) const {
  double normalised = 0;
  for (size_t power = kNormalisation.size(); power-- > 0;) {
    normalised = normalised * count + kNormalisation[power].value(record, channel);
  }
  return kIntercept.value(record, channel) + kSlope.value(record, channel) * normalised;
}

}  // namespace mwcdr::l1b::msu
