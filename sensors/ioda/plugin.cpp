// JEDI's observation files: thinned footprints in no order, with no satellite height.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/footprint_decoder.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/scan_geometry.hpp>
#include <mwcdr/text.hpp>
#include <numeric>
#include <set>

namespace mwcdr {
namespace {

constexpr const char* kObserved = "ObsValue/brightnessTemperature";

// A channel or view number counted from 0; -1 if it is missing.
int from_zero(double number) {
  return number >= 1 && number < 1e6 ? static_cast<int>(number) - 1 : -1;
}

std::string without_hyphens(std::string name) {
  std::erase(name, '-');
  return lower(name);
}

std::vector<Footprint> read_locations(const NetcdfFile& file, size_t count) {
  const auto checked = [&](const std::string& name) {
    if (file.shape(name) != std::vector<size_t>{count}) {
      throw BadInput(name + " does not have one value for each location");
    }
    return name;
  };
  const std::vector<double> time = file.times(checked("MetaData/dateTime"));
  const std::vector<float> view = file.floats(checked("MetaData/sensorScanPosition"));
  const std::vector<float> latitude = file.floats(checked("MetaData/latitude"));
  const std::vector<float> longitude = file.floats(checked("MetaData/longitude"));
  const std::vector<float> zenith = file.floats(checked("MetaData/sensorZenithAngle"));
  const std::string sun = "MetaData/solarZenithAngle";
  const std::vector<float> solar_zenith =
      file.has(sun) ? file.floats(checked(sun)) : std::vector<float>(count, kMissing);
  std::vector<Footprint> list;
  list.reserve(count);
  for (size_t i = 0; i < count; ++i) {
    list.push_back({is_valid_time(time[i]) ? time[i] : kMissing, from_zero(view[i]), latitude[i],
                    longitude[i], zenith[i], solar_zenith[i]});
  }
  return list;
}

// Gives each footprint the number and time of its scan, and returns their order. The times of
// single footprints scatter by over a second, so scans are found as clusters of the start that each
// implies.
std::vector<size_t> sort_into_scans(std::vector<Footprint>& list, const Instrument& instrument) {
  const double view_period = 0.76 * instrument.scan_period / instrument.views;  // exact for AMSU-A
  for (Footprint& footprint : list) footprint.time -= footprint.view * view_period;
  std::vector<size_t> order(list.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    return std::fmax(list[a].time, 0) < std::fmax(list[b].time, 0);
  });
  int line = 0;
  for (auto first = order.begin(), last = first; first != order.end(); first = last, ++line) {
    std::set<int> views = {list[*first].view};
    double sum = list[*first].time;
    for (++last; last != order.end(); sum += list[*last++].time) {
      const bool near = list[*last].time - list[*first].time < instrument.scan_period / 2;
      if (!near || !views.insert(list[*last].view).second) break;
    }
    std::sort(first, last, [&](size_t a, size_t b) { return list[a].view < list[b].view; });
    std::for_each(first, last, [&](size_t i) {
      list[i].time = sum / static_cast<double>(views.size());
      list[i].scan_line = line;
    });
  }
  return order;
}

// Where each of the file's channels lies among the instrument's. Some files count AMSU-B from 1.
std::vector<size_t> channel_places(const NetcdfFile& file, const Instrument& instrument) {
  std::vector<size_t> places;
  for (const double number : file.doubles("Channel")) {
    const auto place = static_cast<size_t>(from_zero(number));
    places.push_back(place < instrument.channels.size()
                         ? place
                         : &instrument.channel(from_zero(number) + 1) - instrument.channels.data());
  }
  return places;
}

class IodaDecoder : public FootprintDecoder {
 public:
  using FootprintDecoder::FootprintDecoder;

  static StepInfo info() {
    return {.name = "ioda",
            .summary = "Reads microwave sounders from JEDI IODA observation files",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {kAssumedKind,
                        {"platform", MWCDR_OPTION_TEXT, "",
                         "the satellite of IODA files that name none, inside or in their names"}}};
  }
  static Probe probe(const Input& input) {
    return has_netcdf_signature(input.head) ? Probe{50} : Probe{0, "not NetCDF"};
  }

 private:
  FootprintFile read(const Input& input) override {
    const NetcdfFile file(context().input_path());
    if (!file.has(kObserved)) throw NotMyFormat(std::string("NetCDF without ") + kObserved);
    const std::vector<size_t> shape = file.shape(kObserved);
    if (shape.size() != 2 || file.shape("Channel") != std::vector<size_t>{shape[1]}) {
      throw BadInput(std::string(kObserved) + " is not by Location and Channel");
    }
    const std::string platform = platform_of(file, input);
    const Instrument& instrument = instrument_of(file, input, platform, shape[1]);
    const std::vector<size_t> places = channel_places(file, instrument);
    std::vector<Footprint> list = read_locations(file, shape[0]);
    const std::vector<float> observed = file.floats(kObserved);

    Footprints footprints{.platform = platform,
                          .instrument = instrument.name,
                          .kind = context().text("kind"),
                          .channels = instrument.channels.size()};
    for (const size_t i : sort_into_scans(list, instrument)) {
      const std::span<float> kelvin = footprints.add(list[i]);
      for (size_t j = 0; j < places.size(); ++j)
        kelvin[places[j]] = observed[i * places.size() + j];
    }
    return {{std::move(footprints)}};
  }

  void complete(NewSwath& swath) override {
    find_heights(swath.arrays,
                 find_instrument(context(), swath.dataset.text("instrument")).view_step);
    mark_assumed_kind(swath.dataset, "IODA");
    const std::string platform = swath.dataset.text("platform");
    if (context().text("kind") == "antenna" &&
        platform_fact(context(), platform, "ncep_corrects") == swath.dataset.text("instrument")) {
      context().warn("IODA files of " + platform +
                     " are taken to hold antenna temperatures, but those made from NCEP's 1bamua "
                     "hold brightness temperatures: see --assume-kind");
    }
    report_if_joined(context(), swath.arrays.scans);
  }

  std::string platform_of(const NetcdfFile& file, const Input& input) const {
    const std::string identifier = "MetaData/satelliteIdentifier";
    const std::vector<double> ids =
        file.has(identifier) ? file.doubles(identifier) : std::vector<double>();
    if (!ids.empty() && !std::isnan(ids[0])) {
      if (std::count(ids.begin(), ids.end(), ids[0]) != std::ssize(ids)) {
        throw BadInput("it mixes satellites; give a file for each");
      }
      return platform_by_code(context(), "wmo_id", from_zero(ids[0]) + 1);
    }
    std::string platform = platform_with(context(), "gsi_code", file.text("satellite"));
    if (platform.empty()) platform = platform_in_name(context(), "gsi_code", input.name);
    if (platform.empty()) platform = platform_name(context(), context().text("platform"));
    if (platform.empty()) {
      throw BadInput(
          "this IODA file names no satellite; put one in its name, as in "
          "amsua_n19.nc4, or set the option platform of the step ioda");
    }
    return platform;
  }

  // One of the platform's instruments: the one named, or else the one with as many channels.
  const Instrument& instrument_of(const NetcdfFile& file, const Input& input,
                                  const std::string& platform, size_t channels) const {
    Names words = words_in_name(input.name);
    words.push_back(file.text("sensor"));
    const Instrument* alike = nullptr;
    for (const std::string& name : split(platform_fact(context(), platform, "instruments"))) {
      const Instrument& instrument = find_instrument(context(), name);
      for (const std::string& word : words) {
        if (without_hyphens(word) == without_hyphens(name)) return instrument;
      }
      if (instrument.channels.size() == channels) alike = &instrument;
    }
    if (alike != nullptr) return *alike;
    throw BadInput(fmt::format("no known instrument of {} has {} channels", platform, channels));
  }
};

}  // namespace
}  // namespace mwcdr

MWCDR_PLUGIN("ioda", MWCDR_VERSION, mwcdr::describe<mwcdr::IodaDecoder>())
