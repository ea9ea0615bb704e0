// NASA's level 1B. The layout is that of other programs' readers: no real file has been seen.
#include <mwcdr/footprints.hpp>

#include "atms.hpp"

namespace mwcdr::atms {
namespace {

constexpr const char* kNasaTemperatures = "antenna_temp";

// Each footprint has year, month, day, hour, minute, second and, from memory, millisecond.
std::vector<double> read_time_tuples(const NetcdfFile& file) {
  const std::string name = "obs_time_utc";
  const std::vector<size_t> shape = file.shape(name);
  if (shape.size() != 3 || shape[2] < 6) throw BadInput(name + " is not a date for each footprint");
  const size_t width = shape[2];
  const auto tuples =
      read_shaped(file, name, {count_scans(file, kNasaTemperatures), kViews, width});
  std::vector<double> times;
  for (size_t at = 0; at < tuples.size(); at += width) {
    const double* t = &tuples[at];
    times.push_back(
        footprint_time(t[0], t[1], t[2], t[3], t[4], t[5] + (width > 6 ? t[6] / 1000 : 0)));
  }
  return scan_times(times);
}

// Blanks the temperatures whose code is `first_bad` or more. A code may stand for a scan, a
// footprint or one temperature.
void blank_by_code(const NetcdfFile& file, const std::string& variable, double first_bad,
                   Granule& granule) {
  if (!file.has(variable)) return;
  std::vector<size_t> shape = {granule.time.size(), kViews, kChannels};
  shape.resize(std::clamp<size_t>(file.shape(variable).size(), 1, 3));
  const std::vector<double> codes = read_shaped(file, variable, shape);
  const size_t each = granule.kelvin.size() / codes.size();
  for (size_t i = 0; i < codes.size(); ++i) {
    if (!(codes[i] < first_bad)) std::fill_n(&granule.kelvin[i * each], each, kMissing);
  }
}

class NasaDecoder : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "atms-l1b",
            .summary = "Reads ATMS from NASA's level 1B (unverified on real files)",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {kKindOption}};
  }
  static Probe probe(const Input& input) {
    return has_netcdf_signature(input.head) ? Probe{50} : Probe{0, "not NetCDF"};
  }

  void survey(const Input& input) override {
    const NetcdfFile file(context().input_path());
    if (!file.has(kNasaTemperatures) || !file.has("obs_time_utc")) {
      throw NotMyFormat("NetCDF without antenna_temp and obs_time_utc");
    }
    chosen_kind(context(), true, false);
    context().add_part(part_spanning(platform_of(file, input), read_time_tuples(file)));
  }

  void decode(const Input& /*input*/, const Part& part) override {
    const NetcdfFile file(context().input_path());
    const size_t scans = count_scans(file, kNasaTemperatures);
    Granule granule{.kind = "antenna",
                    .time = read_time_tuples(file),
                    .height = std::vector<float>(scans, kMissing),
                    .latitude = read_by_view(file, "lat", scans),
                    .longitude = read_by_view(file, "lon", scans),
                    .zenith_angle = read_by_view(file, "sat_zen", scans),
                    .solar_zenith_angle = read_by_view(file, "sol_zen", scans),
                    .kelvin = file.floats(kNasaTemperatures)};
    // The unit of the height and the meanings of the codes are from memory.
    if (file.has("sat_alt")) {
      const std::vector<double> metres = read_shaped(file, "sat_alt", {scans});
      std::transform(metres.begin(), metres.end(), granule.height.begin(),
                     [](double height) { return static_cast<float>(height / 1000); });
    }
    blank_by_code(file, "instrument_state", 1, granule);
    blank_by_code(file, "antenna_temp_qc", 2, granule);
    NewSwath swath = swath_of(context(), part, granule);
    mark_unverified(swath.dataset, "NASA's ATMS level 1B");
    swath.emit(context());
  }

 private:
  std::string platform_of(const NetcdfFile& file, const Input& input) const {
    for (const char* column : {"platform", "jpss_code"}) {
      std::string platform = platform_with(context(), column, file.text("platform"));
      if (platform.empty()) platform = platform_in_name(context(), column, input.name);
      if (!platform.empty()) return platform;
    }
    throw BadInput("neither its attribute platform nor its name gives a known satellite");
  }
};

}  // namespace

const mwcdr_step* nasa_step() { return describe<NasaDecoder>(); }

}  // namespace mwcdr::atms
