// Finds a level 1b file's header and records, and reads their times, places and flags.
#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/error.hpp>
#include <mwcdr/klm.hpp>
#include <mwcdr/lanes.hpp>
#include <mwcdr/median.hpp>
#include <mwcdr/parallel.hpp>
#include <numeric>

namespace mwcdr::l1b {
namespace {

constexpr float kNoValue = std::numeric_limits<float>::quiet_NaN();

std::string_view text_at(const uint8_t* record, size_t offset, size_t length) {
  return {reinterpret_cast<const char*>(record + offset), length};
}

// From pairs of latitude and longitude in 1e-4 degree. A pair of zeros means "not located".
// Dividing, unlike multiplying by 1e-4, keeps a footprint on a cell's edge exactly there.
MWCDR_VECTORISED void read_positions(const uint8_t* pairs, size_t views, float* latitude,
                                     float* longitude) {
  using Unaligned [[gnu::aligned(1), gnu::may_alias]] = uint32_t;
  for (size_t done = 0; done < views; done += kLanes) {
    const size_t first = block_start(done, views);
    const Unaligned* words = reinterpret_cast<const Unaligned*>(pairs) + 2 * first;
#pragma omp simd simdlen(8)
    for (size_t i = 0; i < kLanes; ++i) {
      const float north =
          static_cast<float>(static_cast<int32_t>(big_endian(+words[2 * i]))) / 1e4F;
      const float east =
          static_cast<float>(static_cast<int32_t>(big_endian(+words[2 * i + 1]))) / 1e4F;
      const float north_size = std::abs(north);
      const float east_size = std::abs(east);
      const float off = std::max(north_size - 90, east_size - 180) > 0 ? kNoValue : 0.F;
      const float blank = north_size + east_size == 0 ? kNoValue : off;
      latitude[first + i] = north + blank;
      longitude[first + i] = east + blank;
    }
  }
}

// From every third 16-bit word, in 0.01 degree.
MWCDR_VECTORISED void read_angles(const uint8_t* triples, size_t views, float* degrees) {
  for (size_t done = 0; done < views; done += kLanes) {
    const size_t first = block_start(done, views);
    IntLanes words;
    gather_words(triples + 6 * first, 6, words);
    const IntLanes sizes = words > 0x7FFF ? 0x10000 - words : words;
    const FloatLanes block = __builtin_convertvector(sizes, FloatLanes) / 100;
    std::memcpy(degrees + first, &block, sizeof block);
  }
}

double time_of_scan(const uint8_t* record) { return read_time(klm::kTime, record); }

// The header's field is for its maker's own use, so it is believed only if the records agree.
void check_record_length(Bytes file, const KlmLayout& layout) {
  constexpr size_t kEnough = 8;
  const size_t stated = klm::kRecordLength.raw(file.data());
  if (stated == layout.record_length || stated < klm::kQuality.offset) return;
  const size_t records = std::min(kEnough, file.size() / std::max(stated, layout.record_length));
  int votes = 0;
  for (size_t record = 1; record < records; ++record) {
    votes += std::isnan(time_of_scan(&file[record * layout.record_length])) ? 1 : 0;
    votes -= std::isnan(time_of_scan(&file[record * stated])) ? 1 : 0;
  }
  if (votes <= 0) return;
  throw BadInput(fmt::format(
      "its records are {} bytes long, not the {} of {} level 1b; selective and unpacked orders "
      "cannot be read",
      stated, layout.record_length, layout.instrument));
}

}  // namespace

void Records::find_end(Bytes file, double (*time_of_record)(const uint8_t*),
                       const std::function<bool(Bytes)>& starts_file) {
  const size_t whole = count;
  count = 1;
  while (count < whole && !starts_file(file.subspan((*this)[count] - file.data()))) ++count;
  drop_padding(time_of_record);
  const Bytes rest((*this)[count], (*this)[whole]);
  more = std::adjacent_find(rest.begin(), rest.end(), std::not_equal_to()) != rest.end();
}

std::vector<double> Records::times(double (*time_of_record)(const uint8_t*)) const {
  std::vector<double> all(count);
  for (size_t scan = 0; scan < count; ++scan) all[scan] = time_of_record((*this)[scan]);
  return all;
}

uint8_t scan_flags(double time, uint32_t quality, uint32_t scan_quality) {
  constexpr uint32_t kFatal =
      klm::kDoNotUse | klm::kTimeError | klm::kNotCalibrated | klm::kNotLocated;
  const bool doubtful =
      (quality & klm::kNotLocated) != 0 || (scan_quality & klm::kLocationDoubts) != 0;
  return (std::isnan(time) || (quality & kFatal) != 0 ? kUnusableScan : 0) |
         (doubtful ? kDoubtfulLocation : 0) |
         ((quality & klm::kNotCalibrated) != 0 ? kCalibrationError : 0) |
         ((quality & klm::kTimeError) != 0 ? kTimeOutOfSequence : 0);
}

double scan_time(int year, int day, uint32_t millisecond) {
  constexpr uint32_t kLongestDay = 86401000;  // ms, with a leap second
  if (year < 1978 || year > 2099 || day < 1 || day > 366 || millisecond >= kLongestDay) {
    return kNoValue;
  }
  const int leap_days = (year - 1969) / 4;
  return ((year - 1970) * 365 + leap_days + day - 1) * kSecondsPerDay + millisecond / 1000.0;
}

double read_time(const TimeFields& fields, const uint8_t* record) {
  return scan_time(fields.year.raw(record), fields.day.raw(record), fields.millisecond.raw(record));
}

TimeSpan repair_span(TimeSpan header, double first_scan, double duration) {
  if (std::isnan(header.start)) header.start = first_scan;
  if (std::isnan(header.start)) throw BadInput("neither its header nor its first scan has a date");
  if (!(header.end >= header.start && header.end < header.start + duration + kSecondsPerDay / 2)) {
    header.end = header.start + duration;
  }
  return header;
}

OrbitNumbers orbits_in_name(std::string_view name) {
  const size_t mark = name.find(".B");
  if (mark == std::string_view::npos || name.size() < mark + 9) return {};
  int digits = 0;
  for (const char digit : name.substr(mark + 2, 7)) {
    if (digit < '0' || digit > '9') return {};
    digits = digits * 10 + (digit - '0');
  }
  const int first = digits / 100;
  return {first, first + (digits % 100 - first % 100 + 100) % 100};
}

double target_mean(std::span<double> kelvin) {
  constexpr double kTolerance = 1;  // K; working thermometers agree within 0.3 K
  if (kelvin.size() < 2) return kNoValue;
  double sum = 0;
  double lowest = kelvin[0];
  double highest = kelvin[0];
  for (const double reading : kelvin) {
    sum += reading;
    lowest = std::min(lowest, reading);
    highest = std::max(highest, reading);
  }
  size_t count = kelvin.size();
  if (highest - lowest > kTolerance) {
    std::sort(kelvin.begin(), kelvin.end());
    const double median = median_of_sorted(kelvin);
    const auto first = std::lower_bound(kelvin.begin(), kelvin.end(), median - kTolerance);
    const auto last = std::upper_bound(first, kelvin.end(), median + kTolerance);
    sum = std::accumulate(first, last, 0.0);
    count = last - first;
  }
  const double mean = count < 2 ? 0 : sum / static_cast<double>(count);
  return mean > 200 && mean < 350 ? mean : kNoValue;
}

std::optional<size_t> find_header(Bytes file, const KlmLayout& layout) {
  for (const size_t prefix : kPrefixLengths) {
    if (file.size() < prefix + klm::kDataType.offset + 2) continue;
    const uint8_t* header = &file[prefix];
    const std::string_view site = text_at(header, klm::kSite, 3);
    if ((site == "NSS" || site == "CMS" || site == "DSS" || site == "UKM") &&
        klm::kDataType.raw(header) == layout.data_type) {
      return prefix;
    }
  }
  return std::nullopt;
}

bool starts_klm_file(Bytes bytes) {
  return find_header(bytes, amsua::kLayout) || find_header(bytes, amsub::kLayout) ||
         find_header(bytes, mhs::kLayout);
}

KlmFile::KlmFile(Bytes file, const KlmLayout& layout) : layout_(layout) {
  const std::optional<size_t> prefix = find_header(file, layout);
  if (!prefix) throw BadInput(fmt::format("not an {} level 1b file", layout.instrument));
  const uint8_t* header = &file[*prefix];
  check_record_length(file.subspan(*prefix), layout);
  const size_t length = layout.record_length;
  const size_t whole = (file.size() - *prefix) / length;
  const size_t headers = std::max<size_t>(klm::kHeaderRecords.raw(header), 1);
  if (whole <= headers) throw BadInput("cut short: it ends before its first whole scan");
  records_ = {header, header + headers * length, length, whole - headers,
              layout.record_count.raw(header)};
  // A header has no time where a scan has one, so most records need no closer look.
  records_.find_end(file, time_of_scan, [](Bytes rest) {
    return std::isnan(time_of_scan(rest.data())) && starts_klm_file(rest);
  });
}

TimeSpan KlmFile::stated_span() const {
  return {read_time(klm::kStart, records_.header), read_time(klm::kEnd, records_.header)};
}

TimeSpan KlmFile::span() const {
  return repair_span(stated_span(), time_of_scan(records_[0]),
                     static_cast<double>(records_.announced) * layout_.scan_period);
}

std::vector<double> KlmFile::times() const { return records_.times(time_of_scan); }

OrbitNumbers KlmFile::orbits() const {
  return orbits_in_name(text_at(records_.header, klm::kName, klm::kNameLength));
}

size_t KlmFile::channel_at(const SwathArrays& swath, size_t index) const {
  const auto channel = static_cast<size_t>(swath.channel[index] - layout_.first_channel);
  if (channel >= layout_.channels || swath.views != layout_.views) {
    throw Error(fmt::format("instruments/{}.toml does not fit level 1b", layout_.instrument));
  }
  return channel;
}

std::vector<Band> KlmFile::bands(const SwathArrays& swath) const {
  std::vector<Band> bands;
  for (size_t index = 0; index < swath.channel.size(); ++index) {
    const size_t channel = channel_at(swath, index);
    bands.push_back({layout_.wavenumber.value(records_.header, channel),
                     layout_.band_offset.value(records_.header, channel),
                     layout_.band_slope.value(records_.header, channel)});
    if (!bands.back().is_plausible()) {
      throw BadInput(fmt::format("its header has impossible band constants for channel {}",
                                 swath.channel[index]));
    }
  }
  return bands;
}

bool KlmFile::locate(size_t scan, const SwathArrays& swath) const {
  const uint8_t* record = records_[scan];
  const uint32_t quality = klm::kQuality.raw(record);
  swath.time[scan] = read_time(klm::kTime, record);
  const uint8_t flags = scan_flags(swath.time[scan], quality, klm::kScanQuality.raw(record));
  if (flags != 0) swath.flag_scan(scan, flags);
  if (std::isnan(swath.time[scan]) || (quality & klm::kNotLocated) != 0) return false;

  const size_t first = scan * swath.views;
  const double height = layout_.height.value(record);
  if (height > 0) swath.height[scan] = static_cast<float>(height);
  swath.ascending[scan] = (klm::kScanBits.raw(record) & klm::kSouthbound) == 0 ? 1 : 0;
  read_positions(record + layout_.latitude.offset, swath.views, &swath.latitude[first],
                 &swath.longitude[first]);
  read_angles(record + layout_.zenith.offset, swath.views, &swath.zenith_angle[first]);
  if (!swath.solar_zenith_angle.empty()) {
    read_angles(record + layout_.solar_zenith.offset, swath.views,
                &swath.solar_zenith_angle[first]);
  }
  return (flags & kUnusableScan) == 0;
}

}  // namespace mwcdr::l1b
