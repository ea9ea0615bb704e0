// NOAA's sensor and temperature data records. Their geolocation is in the same file or in a
// companion. Aggregated files stack their granules along the scans.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/earth.hpp>
#include <mwcdr/text.hpp>

#include "atms.hpp"

namespace mwcdr::atms {
namespace {

constexpr const char* kBrightness = "All_Data/ATMS-SDR_All/BrightnessTemperature";
constexpr const char* kAntenna = "All_Data/ATMS-TDR_All/AntennaTemperature";
constexpr const char* kLatitude = "All_Data/ATMS-SDR-GEO_All/Latitude";

std::string beside(const std::string& variable, const char* name) {
  return variable.substr(0, variable.rfind('/') + 1) + name;
}

// From microseconds since 1958 on the TAI scale. NaN for fill, which is negative.
double utc_of(double microseconds) {
  // The months that began after a leap second. Before the first, TAI was 34 s ahead.
  constexpr std::array kLeaps = {month_number(2012, 7), month_number(2015, 7),
                                 month_number(2017, 1)};
  constexpr double kFrom1958To1970 = 4383 * kSecondsPerDay;
  double time = microseconds / 1e6 - kFrom1958To1970 - 34;
  if (!(time > time_of(2011, 1, 1) && time < time_of(2100, 1, 1))) return kMissing;
  for (const int month : kLeaps) {
    if (time >= start_of_month(month) + 1) time -= 1;
  }
  return time;
}

std::vector<double> read_beam_times(const NetcdfFile& file, const std::string& temperatures) {
  std::vector<double> times = read_shaped(file, beside(temperatures, "BeamTime"),
                                          {count_scans(file, temperatures), kViews});
  std::transform(times.begin(), times.end(), times.begin(), utc_of);
  return scan_times(times);
}

// The satellite, date, start, end and orbit in a file's name, which its companion shares; "" if the
// name is not of the form SATMS_npp_d20181022_t0022213_e0022529_b36187_...
std::string granule_key(std::string_view name) {
  const Names words = words_in_name(name);
  for (auto word = words.begin(); words.end() - word >= 5; ++word) {
    if (word[1].starts_with("d2") && word[2].starts_with('t') && word[3].starts_with('e') &&
        word[4].starts_with('b')) {
      return join(Names(word, word + 5), "_");
    }
  }
  return {};
}

// Each granule has its own scale and offset.
std::vector<float> read_kelvin(const NetcdfFile& file, const std::string& temperatures) {
  constexpr float kFirstFill = 65528;
  const std::vector<double> factors = file.doubles(temperatures + "Factors");
  const size_t granules = factors.size() / 2;
  if (granules == 0 || factors.size() % 2 != 0 || count_scans(file, temperatures) % granules != 0) {
    throw BadInput(temperatures + "Factors is not a scale and an offset for each granule");
  }
  std::vector<float> kelvin = file.floats(temperatures);
  const size_t each = kelvin.size() / granules;
  for (size_t granule = 0; granule < granules; ++granule) {
    const double scale = factors[2 * granule];
    const double offset = factors[2 * granule + 1];
    for (float& value : std::span(kelvin).subspan(granule * each, each)) {
      value =
          value < kFirstFill && scale > 0 ? static_cast<float>(value * scale + offset) : kMissing;
    }
  }
  return kelvin;
}

// The bits are those of the BUFR flag tables, in the same order from the lowest (from memory).
// A TDR has no such flags.
void apply_sdr_flags(const NetcdfFile& file, Granule& granule) {
  constexpr int kTimeSequence = 0x01;
  constexpr int kThermometersOrPointing = 0x3C;
  constexpr int kMoon = 0x01;
  constexpr int kNoCalibration = 0x1A;  // gain error, too few space views, too few warm views
  if (!file.has(kBrightness)) return;
  const size_t scans = granule.time.size();
  const auto by_scan = read_shaped(file, beside(kBrightness, "QF19_SCAN_ATMSSDR"), {scans});
  const auto by_channel =
      read_shaped(file, beside(kBrightness, "QF20_ATMSSDR"), {scans, kChannels});
  const auto has = [](double word, int bits) {
    return word >= 0 && word < 256 && (static_cast<int>(word) & bits) != 0;
  };
  for (size_t i = 0; i < by_channel.size(); ++i) {
    const size_t scan = i / kChannels;
    granule.flags.push_back((has(by_scan[scan], kTimeSequence) ? kTimeOutOfSequence : 0) |
                            (has(by_scan[scan], kThermometersOrPointing) ? kCalibrationError : 0) |
                            (has(by_channel[i], kMoon) ? kMoonInView : 0));
    for (size_t view = 0; view < kViews && has(by_channel[i], kNoCalibration); ++view) {
      granule.kelvin[(scan * kViews + view) * kChannels + i % kChannels] = kMissing;
    }
  }
}

void read_geolocation(const NetcdfFile& file, Granule& granule) {
  const size_t scans = granule.time.size();
  const auto middle = read_shaped(file, beside(kLatitude, "MidTime"), {scans});
  // The variable Height is that of the geoid, not of the satellite.
  const auto metres = read_shaped(file, beside(kLatitude, "SCPosition"), {scans, 3});
  for (size_t scan = 0; scan < scans; ++scan) {
    if (std::abs(utc_of(middle[scan]) - granule.time[scan] - kViewPeriod * kViews / 2) > 1) {
      throw BadInput("its geolocation is of other scans, from " +
                     format_time(utc_of(middle[scan])));
    }
    const orbit::Vector position{metres[3 * scan], metres[3 * scan + 1], metres[3 * scan + 2]};
    granule.height.push_back(static_cast<float>(orbit::place_of(position * 0.001).height));
  }
  granule.latitude = read_by_view(file, kLatitude, scans);
  granule.longitude = read_by_view(file, beside(kLatitude, "Longitude"), scans);
  granule.zenith_angle = read_by_view(file, beside(kLatitude, "SatelliteZenithAngle"), scans);
  granule.solar_zenith_angle = read_by_view(file, beside(kLatitude, "SolarZenithAngle"), scans);
}

class SdrDecoder : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "atms-sdr",
            .summary = "Reads ATMS from NOAA's SDR and TDR files, with their GATMO geolocation",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {kKindOption}};
  }
  static Probe probe(const Input& input) {
    return has_netcdf_signature(input.head) ? Probe{50} : Probe{0, "not HDF5"};
  }

  void survey(const Input& input) override {
    const NetcdfFile file(context().input_path());
    if (!file.has(kBrightness) && !file.has(kAntenna)) return survey_geolocation(file, input);
    Part part = part_spanning(platform_of(file), read_beam_times(file, temperatures_of(file)));
    if (!file.has(kLatitude)) {
      part.key = granule_key(input.name);
      if (part.key.empty()) part.key = granule_key(file.text("N_GEO_Ref"));
    }
    context().add_part(part);
  }

  void decode(const Input& /*input*/, const Part& part) override {
    const NetcdfFile file(context().input_path());
    const std::string temperatures = temperatures_of(file);
    Granule granule{.kind = temperatures == kAntenna ? "antenna" : "brightness",
                    .time = read_beam_times(file, temperatures),
                    .kelvin = read_kelvin(file, temperatures)};
    apply_sdr_flags(file, granule);
    if (file.has(kLatitude)) {
      read_geolocation(file, granule);
    } else {
      read_geolocation(NetcdfFile(geolocation_path(file)), granule);
    }
    NewSwath swath = swath_of(context(), part, granule);
    if (temperatures == kAntenna) {
      mark_unverified(swath.dataset, "ATMS TDR");
    } else if (file.has(kLatitude) || file.shape(temperatures + "Factors")[0] > 2) {
      mark_unverified(swath.dataset, "aggregated or combined ATMS SDR");
    }
    swath.emit(context());
  }

 private:
  void survey_geolocation(const NetcdfFile& file, const Input& input) const {
    if (!file.has(kLatitude)) throw NotMyFormat("HDF5 without an ATMS SDR, TDR or geolocation");
    const std::string key = granule_key(input.name);
    if (key.empty()) {
      throw BadInput("is ATMS geolocation, which needs its original name to be paired");
    }
    std::vector<double> times = file.doubles(beside(kLatitude, "MidTime"));
    std::transform(times.begin(), times.end(), times.begin(), utc_of);
    Part part = part_spanning(platform_of(file), times);
    part.key = key;
    part.companion = true;
    context().add_part(part);
  }

  std::string geolocation_path(const NetcdfFile& file) const {
    std::string path = context().companion_path();
    if (!path.empty()) return path;
    const std::string name = file.text("N_GEO_Ref");
    throw BadInput(fmt::format("its geolocation file is not among the inputs: add {}",
                               name.empty() ? "the GATMO file of the same times" : name));
  }

  std::string temperatures_of(const NetcdfFile& file) const {
    const std::string kind = chosen_kind(context(), file.has(kAntenna), file.has(kBrightness));
    return kind == "antenna" ? kAntenna : kBrightness;
  }

  std::string platform_of(const NetcdfFile& file) const {
    const std::string code = file.text("Platform_Short_Name");
    std::string platform = platform_with(context(), "jpss_code", code);
    if (!platform.empty()) return platform;
    throw BadInput(fmt::format("no satellite has the jpss_code \"{}\" in satellites.csv", code));
  }
};

}  // namespace

const mwcdr_step* sdr_step() { return describe<SdrDecoder>(); }

}  // namespace mwcdr::atms
