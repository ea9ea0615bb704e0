// Finds an MSU file's header and record length, and reads its scans' times and radiances.
#include <mwcdr/calendar.hpp>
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

double time_of_scan(const uint8_t* record) { return read_time_code(kTime, record); }

// How many of the first records, at this length, have a time within a day of the one before. The
// header has its start where a scan has its time.
int dated_records(Bytes file, size_t length) {
  constexpr size_t kEnough = 32;  // These lie within the bytes that a survey is given.
  int dated = 0;
  for (size_t record = 1; record <= kEnough && (record + 1) * length <= file.size(); ++record) {
    const uint8_t* scan = &file[record * length];
    if (std::abs(time_of_scan(scan) - time_of_scan(scan - length)) < kSecondsPerDay) ++dated;
  }
  return dated;
}

// The number of a scan can look like the first bytes of a header, which also has an end.
bool starts_file(Bytes rest) {
  const std::optional<size_t> prefix = find_header(rest);
  if (!prefix) return starts_klm_file(rest);
  const uint8_t* header = &rest[*prefix];
  return std::abs(read_time_code(kEnd, header) - read_time_code(kStart, header)) < kSecondsPerDay;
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
  records.find_end(file, time_of_scan, starts_file);
  return records;
}

TimeSpan stated_span(const Records& records) {
  return {read_time_code(kStart, records.header), read_time_code(kEnd, records.header)};
}

std::vector<double> scan_times(const Records& records) { return records.times(time_of_scan); }

OrbitNumbers orbits_of(const Records& records) {
  std::string name(kNameLength, ' ');
  std::transform(records.header + kName, records.header + kName + kNameLength, name.begin(),
                 from_ebcdic);
  return orbits_in_name(name);
}

double Scan::time() const { return time_of_scan(record); }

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
