#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/layers.hpp>

#include "steps.hpp"
#include "table_walk.hpp"

namespace mwcdr::adjust {
namespace {

// Mean solar time, in days.
void find_local_times(const Swath& swath, size_t first, std::span<float> times) {
  const size_t views = swath.views;
  for (size_t row = 0; row * views < times.size(); ++row) {
    const double days = swath.time[first + row] / kSecondsPerDay;
    const auto utc = static_cast<float>(days - std::floor(days));
    const float* longitude = &swath.longitude[(first + row) * views];
    float* local = &times[row * views];
#pragma omp simd
    for (size_t view = 0; view < views; ++view) local[view] = utc + longitude[view] * (1.0F / 360);
  }
}

class Diurnal : public Step {
 public:
  explicit Diurnal(Context context) : Step(context), table_path_(context.text("table")) {
    reference_hour();  // refuses an unknown method before any data are read
  }

  static StepInfo info() {
    return {
        .name = "diurnal",
        .summary = "Refers each footprint of the layer channels to one local time",
        .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.2",
        .flags = MWCDR_STEP_ONCE | MWCDR_STEP_NORMALISES | MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .required = "brightness_temperature latitude longitude scan_time",
        .produced = "diurnal_adjustment",
        .options = {{"method", MWCDR_OPTION_TEXT, "v4", "the method, which sets the local time"},
                    {"to", MWCDR_OPTION_TEXT, "", "the local time, in place of the method's", "",
                     "midnight noon"},
                    kDiurnalTableOption,
                    kDefinitionsOption}};
  }

  void push(Dataset data) override {
    const std::vector<int32_t> channels = channels_to_adjust(context(), data);
    if (!channels.empty()) adjust(data, channels);
    context().emit(std::move(data));
  }

 private:
  double reference_hour() const {
    const std::string to = context().text("to");
    if (to.empty()) return find_method(context(), context().text("method")).reference_hour;
    return to == "noon" ? 12 : 0;
  }

  void adjust(Dataset& data, const std::vector<int32_t>& channels) {
    const Instrument& instrument = instrument_of(context(), data);
    const auto& table = find_table(context(), kDiurnalTable, instrument.name, table_path_);
    const double hour = reference_hour();
    // The cycle is that of the real view, even after the angle step has referred it to nadir.
    std::vector<double> by_view = instrument.nominal_incidence;
    for (double& angle : by_view) angle = std::pow(std::sin(angle * kRadiansPerDegree), 2);
    const std::vector<float> slant = for_each_footprint(by_view);
    const auto added = data.add<float>("diurnal_adjustment", {"channel", "scan", "fov"}, "K",
                                       "added to refer the temperature to the reference hour");
    const Swath swath(data);
    std::vector<float> times(slant.size());
    std::vector<Waves> waves;
    walk_.walk(swath, table, channels, added, [&](const Footprints& run) {
      find_local_times(swath, run.first_scan, {times.data(), run.count});
      waves.resize(whole_lanes(run.count) / kLanes);
      daily_waves(times, static_cast<float>(hour / 24), waves);
      refer_to_hour(run, waves.data(), slant.data());
    });
    data.set_number("reference_hour", hour);
    data.set_text("note_diurnal", "diurnal table: " + table.origin);
  }

  std::string table_path_;
  TableWalk walk_;
};

}  // namespace

const mwcdr_step* diurnal_step() { return describe<Diurnal>(); }

}  // namespace mwcdr::adjust
