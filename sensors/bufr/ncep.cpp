// Unpacks the footprints of NCEP's messages, compressed or not, without ecCodes.
#include "ncep.hpp"

namespace mwcdr {
namespace {

struct NcepType {
  int descriptor;
  const char* instrument;
  int instrument_code;  // code table 002019
  size_t channels;
  bool short_form = false;  // coarser positions, no azimuths and no cold-space corrections
  bool always_antenna = false;
};
constexpr std::array<NcepType, 5> kNcepTypes = {{{361222, "MSU", 623, 4, true},
                                                 {361223, "AMSU-A", 570, 15},
                                                 {361227, "AMSU-A", 570, 15, false, true},
                                                 {361224, "AMSU-B", 574, 5},
                                                 {361234, "MHS", 203, 5}}};

// Section 4 of a compressed message, element by element.
class CompressedData {
 public:
  explicit CompressedData(const BufrFrame& frame) : data_(frame.data), subsets_(frame.subsets) {}

  // A base value, the width of the increments, and an increment for each subset. All ones is
  // missing.
  std::vector<double> next(int width, double reference = 0, double divisor = 1) {
    const uint64_t base = take(width);
    const int step_width = static_cast<int>(take(6));
    if (step_width > width) throw BadInput("its elements are not the ones expected");
    std::vector<double> values(subsets_);
    for (double& value : values) {
      const uint64_t step = take(step_width);
      const bool missing = step_width > 0 ? step == ones(step_width) : base == ones(width);
      value = missing ? kMissing : (static_cast<double>(base + step) + reference) / divisor;
    }
    return values;
  }

  // The layout is not read from the file's own tables, so it has to account for all the data.
  void expect_end() const {
    constexpr size_t kMostPadding = 64;  // bits
    if (data_.size() * 8 - position_ >= kMostPadding) {
      throw BadInput("it has more elements than expected");
    }
  }

 private:
  static uint64_t ones(int width) { return (uint64_t{1} << width) - 1; }

  uint64_t take(int width) {
    const size_t end = position_ + width;
    if (end > data_.size() * 8) throw BadInput("it has fewer elements than expected");
    uint64_t bits = 0;
    for (size_t byte = position_ / 8; byte * 8 < end; ++byte) bits = bits << 8 | data_[byte];
    position_ = end;
    return bits >> (8 - end % 8) % 8 & ones(width);
  }

  Bytes data_;
  size_t subsets_;
  size_t position_ = 0;
};

std::vector<double> read_ncep_times(CompressedData& data) {
  const std::vector<double> year = data.next(12);
  const std::vector<double> month = data.next(4);
  const std::vector<double> day = data.next(6);
  const std::vector<double> hour = data.next(5);
  const std::vector<double> minute = data.next(6);
  std::vector<double> time = data.next(6);
  for (size_t i = 0; i < time.size(); ++i) {
    time[i] = footprint_time(year[i], month[i], day[i], hour[i], minute[i], time[i]);
  }
  return time;
}

void add_ncep_message(const BufrFrame& frame, const NcepType& type, const std::string& kind,
                      std::vector<Footprints>& all) {
  if (!frame.compressed) throw BadInput("it is not compressed, as NCEP's dumps are");
  // Real ones take over ten bytes each. This bounds the memory that a small file can ask for.
  if (frame.subsets > frame.data.size()) throw BadInput("it is too short for its footprints");
  CompressedData data(frame);
  const std::vector<double> time = read_ncep_times(data);
  const auto latitude = type.short_form ? data.next(15, -9e3, 1e2) : data.next(22, -9e5, 1e4);
  const auto longitude = type.short_form ? data.next(16, -18e3, 1e2) : data.next(23, -18e5, 1e4);
  const std::vector<double> satellite = data.next(10);
  const std::vector<double> instrument = data.next(11);
  const std::vector<double> view = data.next(8);
  data.next(2);  // land or sea
  const std::vector<double> zenith = data.next(15, -9000, 100);
  const std::vector<double> solar_zenith = data.next(15, -9000, 100);
  data.next(15);  // terrain height
  const std::vector<double> height = data.next(16, -40, 10);
  for (int azimuth = 0; azimuth < 2 && !type.short_form; ++azimuth) data.next(16);
  std::vector<std::vector<double>> numbers;
  std::vector<std::vector<double>> temperatures;
  for (size_t block = 0; block < type.channels; ++block) {
    numbers.push_back(data.next(6));
    temperatures.push_back(data.next(16, 0, 100));
    if (!type.short_form) data.next(10);  // cold-space correction
  }
  data.expect_end();
  if (std::count(instrument.begin(), instrument.end(), type.instrument_code) != std::ssize(time)) {
    throw BadInput(std::string("its instrument is not ") + type.instrument);
  }

  for (size_t i = 0; i < time.size(); ++i) {
    Footprints& footprints = footprints_like(
        all, {.wmo_id = std::isnan(satellite[i]) ? 0 : static_cast<int>(satellite[i]),
              .instrument = type.instrument,
              .kind = type.always_antenna ? "antenna" : kind,
              .channels = type.channels});
    const std::span<float> kelvin =
        footprints.add({.time = time[i],
                        .view = std::isnan(view[i]) ? -1 : static_cast<int>(view[i]) - 1,
                        .latitude = static_cast<float>(latitude[i]),
                        .longitude = static_cast<float>(longitude[i]),
                        .zenith_angle = static_cast<float>(zenith[i]),
                        .solar_zenith_angle = static_cast<float>(solar_zenith[i]),
                        .height = static_cast<float>(height[i])});
    for (size_t block = 0; block < type.channels; ++block) {
      const double number = numbers[block][i];
      if (number >= 1 && number <= static_cast<double>(type.channels)) {
        kelvin[static_cast<size_t>(number) - 1] = static_cast<float>(temperatures[block][i]);
      }
    }
  }
}

}  // namespace

FootprintFile read_ncep(Bytes file, const std::string& kind) {
  const BufrFrames frames = find_bufr_frames(file);
  FootprintFile result;
  size_t unreadable = 0;
  std::string cause;
  for (const BufrFrame& frame : frames.whole) {
    for (const NcepType& type : kNcepTypes) {
      if (frame.descriptor != type.descriptor || frame.subsets == 0) continue;
      try {
        add_ncep_message(frame, type, kind, result.instruments);
      } catch (const BadInput& error) {
        if (++unreadable == 1) cause = std::string(" (the first because ") + error.what() + ")";
      }
    }
  }
  if (result.instruments.empty() && unreadable == 0) {
    throw NotMyFormat("BUFR, but not an NCEP dump of MSU, AMSU or MHS");
  }
  result.loss = describe_bufr_loss(frames, unreadable) + cause;
  return result;
}

}  // namespace mwcdr
