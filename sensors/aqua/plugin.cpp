// Aqua AMSU-A level 1b (AIRABRAD version 5): six-minute granules in HDF4.
#include <array>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/decoder.hpp>

#include "hdf4_file.hpp"

namespace mwcdr {
namespace {

constexpr size_t kViews = 30;
constexpr size_t kChannels = 15;
constexpr int kNoGoodCounts = 0x09;  // in qa_channel: of space, or of the warm target
constexpr int kMoon = 0x04;          // in qa_receiver_*

// TAI93 counts the seconds since 1993, leap seconds included.
double utc_of_tai93(double tai93) {
  // The months that began after a leap second.
  constexpr std::array<std::pair<int, int>, 10> kLeaps = {{{1993, 7},
                                                           {1994, 7},
                                                           {1996, 1},
                                                           {1997, 7},
                                                           {1999, 1},
                                                           {2006, 1},
                                                           {2009, 1},
                                                           {2012, 7},
                                                           {2015, 7},
                                                           {2017, 1}}};
  if (!(tai93 > 0 && tai93 < 4e9)) return kMissing;
  double time = time_of(1993, 1, 1) + tai93;
  for (const auto& [year, month] : kLeaps) {
    if (time >= time_of(year, month, 1) + 1) time -= 1;
  }
  return time;
}

// The antenna that serves a channel, as the file's names spell it.
std::string antenna_of(int channel) {
  return channel <= 2 ? "a2" : channel <= 5 || channel == 8 ? "a12" : "a11";
}

// The fill value is -9999.
float within(double value, double low, double high) {
  return value >= low && value <= high ? static_cast<float>(value) : kMissing;
}

size_t count_scans(const Hdf4File& file) {
  constexpr size_t kMostScans = 10800;  // A granule has 45, and this is a day.
  const std::vector<size_t> shape = file.shape("antenna_temp");
  if (shape.size() != 3 || shape[1] != kViews || shape[2] != kChannels) {
    throw NotMyFormat("HDF4, but not an AIRABRAD granule");
  }
  if (shape[0] == 0 || shape[0] > kMostScans) throw BadInput("its number of scans is impossible");
  return shape[0];
}

std::vector<double> scan_times(const Hdf4File& file, size_t scans) {
  const std::vector<double> by_view = file.array("Time", {scans, kViews});
  std::vector<double> time(scans);
  for (size_t scan = 0; scan < scans; ++scan) time[scan] = utc_of_tai93(by_view[scan * kViews]);
  return time;
}

void read_geometry(const Hdf4File& file, const SwathArrays& swath) {
  const auto read = [&](const char* name, double low, double high, std::span<float> values) {
    if (values.empty()) return;
    const std::vector<double> stored = file.array(name, {swath.scans, kViews});
    for (size_t i = 0; i < stored.size(); ++i) values[i] = within(stored[i], low, high);
  };
  read("Latitude", -90, 90, swath.latitude);
  read("Longitude", -180, 180, swath.longitude);
  read("satzen", 0, 90, swath.zenith_angle);
  read("solzen", 0, 180, swath.solar_zenith_angle);
  const std::vector<double> time = scan_times(file, swath.scans);
  const std::vector<double> height = file.column("satheight", swath.scans);
  const std::vector<double> node = file.column("scan_node_type", swath.scans);
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    swath.time[scan] = time[scan];
    swath.height[scan] = within(height[scan], 100, 2000);
    swath.ascending[scan] = node[scan] == 'A' ? 1 : node[scan] == 'D' ? 0 : -1;
  }
}

// The granule's own verdict is not used: one dead channel makes it "Suspect".
void read_channels(const Hdf4File& file, const std::string& kind, const SwathArrays& swath) {
  const std::vector<double> kelvin = file.array(kind + "_temp", {swath.scans, kViews, kChannels});
  const std::vector<double> quality = file.array("qa_channel", {swath.scans, kChannels});
  const auto has = [](double word, int bits) { return (std::llround(word) & bits) != 0; };
  for (size_t index = 0; index < swath.channel.size(); ++index) {
    const int number = swath.channel[index];
    const auto channel = static_cast<size_t>(number - 1);
    if (channel >= kChannels) continue;
    const auto state = file.column(number <= 2 ? "state2" : "state1", swath.scans);
    const auto celsius = file.column(antenna_of(number) + "_target_temp", swath.scans);
    const auto receiver = file.column("qa_receiver_" + antenna_of(number), swath.scans);
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      if (state[scan] != 0 || has(quality[scan * kChannels + channel], kNoGoodCounts)) {
        swath.flag(index, scan, kCalibrationError);
        continue;
      }
      if (has(receiver[scan], kMoon)) swath.flag(index, scan, kMoonInView);
      for (size_t view = 0; view < kViews; ++view) {
        swath.temperatures(index, scan)[view] =
            within(kelvin[(scan * kViews + view) * kChannels + channel], 1, 1000);
      }
      swath.target_temperature[swath.row(index, scan)] =
          within(celsius[scan] + kZeroCelsius, 200, 350);
    }
  }
}

class AquaDecoder : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "aqua",
            .summary = "Reads Aqua AMSU-A from AIRABRAD granules",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {{"kind", MWCDR_OPTION_TEXT, "brightness",
                         "which of an Aqua granule's two temperatures to read", "",
                         "antenna brightness"}}};
  }
  static Probe probe(const Input& input) {
    constexpr std::array<uint8_t, 4> kSignature = {0x0E, 0x03, 0x13, 0x01};
    const bool is_hdf4 = input.head.size() >= kSignature.size() &&
                         std::equal(kSignature.begin(), kSignature.end(), input.head.begin());
    return is_hdf4 ? Probe{50} : Probe{0, "not HDF4"};
  }

  void survey(const Input& /*input*/) override {
    const Hdf4File file(context().input_path());
    Part part{.platform = "Aqua", .instrument = "AMSU-A"};
    for (const double time : scan_times(file, count_scans(file))) {
      part.start = std::fmin(part.start, time);
      part.end = std::fmax(part.end, time);
    }
    if (std::isnan(part.start)) throw BadInput("no scan has a time");
    context().add_part(part);
  }

  void decode(const Input& /*input*/, const Part& part) override {
    NewSwath swath = read(part);
    report_if_joined(context(), swath.arrays.scans);
    swath.emit(context());
  }

 private:
  NewSwath read(const Part& part) const {
    const Hdf4File file(context().input_path());
    const std::string kind = context().text("kind");
    NewSwath swath(context(), part, kind, count_scans(file),
                   {.target_temperature = true, .solar_zenith_angle = true, .quality_flag = true});
    if (swath.arrays.views != kViews) throw Error("instruments/AMSU-A.toml does not fit AIRABRAD");
    read_geometry(file, swath.arrays);
    read_channels(file, kind, swath.arrays);
    const auto orbit = [&](const char* name) {
      return static_cast<int>(std::llround(file.column(name, 1)[0]));
    };
    swath.set_orbit_numbers(orbit("start_orbit"), orbit("end_orbit"));
    return swath;
  }
};

}  // namespace
}  // namespace mwcdr

MWCDR_PLUGIN("aqua", MWCDR_VERSION, mwcdr::describe<mwcdr::AquaDecoder>())
