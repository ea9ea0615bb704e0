// The step that calibrates raw counts afresh, with the file's nonlinearity or a table's.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/instrument.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/smoothing.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"
#include "two_point.hpp"

namespace mwcdr {
namespace {

constexpr const char* kCountVariables =
    "scene_count space_count warm_count space_temperature warm_temperature nonlinearity "
    "band_constants";

struct NonlinearityRow {
  std::string where;
  Nonlinearity form;
};
// By platform and channel. No satellite carried both an MSU and an AMSU-A.
using NonlinearityTable = std::map<std::pair<std::string, int>, NonlinearityRow>;

// Real values are u up to about 10, and d2 / d1 near 1e-5.
Nonlinearity read_form(const Table& table, size_t row) {
  if (table.has(row, "u") == (table.has(row, "d1") && table.has(row, "d2"))) {
    throw BadInput(table.where(row) + ": needs either u or both d1 and d2");
  }
  if (table.has(row, "u")) return {.u = table.number_within(row, "u", -1000, 1000)};
  const double curvature = table.number(row, "d2") / table.number(row, "d1");
  if (!(std::abs(curvature) <= 0.01))
    throw BadInput(table.where(row) + ": d2 / d1 must be from -0.01 to 0.01");
  return {.count_curvature = curvature};
}

NonlinearityTable read_nonlinearity(const Context& context, const std::string& path) {
  const Table table = Table::read_with(path, {"platform channel", "u d1 d2"});
  PlatformColumn platforms;
  NonlinearityTable rows;
  for (size_t row = 0; row < table.rows(); ++row) {
    const std::pair key(platforms.listed(context, table, row),
                        table.whole_number(row, "channel", 1, 9999));
    if (!rows.insert({key, {table.where(row), read_form(table, row)}}).second) {
      throw BadInput(table.where(row) + ": this platform and channel come twice");
    }
  }
  return rows;
}

// Returns false, and changes nothing, if neither the caller nor the file has a nonlinearity.
bool recalibrate_channel(const Dataset& data, size_t index, const Nonlinearity* chosen,
                         double scan_period) {
  const Swath swath(data);
  const auto by_scan = [&](const char* name) {
    return data.get<float>(name, {"channel", "scan"}).subspan(index * swath.scans, swath.scans);
  };
  const std::span<float> own_u = by_scan("nonlinearity");
  if (chosen == nullptr &&
      std::all_of(own_u.begin(), own_u.end(), [](float u) { return std::isnan(u); })) {
    return false;
  }
  const auto constants = data.get<double>("band_constants", {"channel", "band_constant"});
  if (constants.size() != 3 * swath.channel.size())
    throw BadInput("band_constants needs 3 columns");
  const Band band{constants[3 * index], constants[3 * index + 1], constants[3 * index + 2]};
  const auto scene = data.get<uint16_t>("scene_count", {"channel", "scan", "fov"});
  const std::vector<double> space = smooth_scans(by_scan("space_count"), swath.time, scan_period);
  const std::vector<double> warm = smooth_scans(by_scan("warm_count"), swath.time, scan_period);
  const std::span<float> space_kelvin = by_scan("space_temperature");
  const std::span<float> warm_kelvin = by_scan("warm_temperature");

  std::vector<int32_t> counts(swath.views);
  std::vector<float> fresh(swath.views);
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    const Quadratic calibration =
        calibrate_between({space[scan], band.radiance(space_kelvin[scan])},
                          {warm[scan], band.radiance(warm_kelvin[scan])},
                          chosen != nullptr ? *chosen : Nonlinearity{.u = own_u[scan]});
    const size_t first = (index * swath.scans + scan) * swath.views;
    std::copy_n(scene.begin() + first, swath.views, counts.begin());
    counts_to_kelvin(counts, calibration, band, fresh.data());
    for (size_t view = 0; view < swath.views; ++view) {
      float& kelvin = swath.temperature[first + view];
      if (!std::isnan(kelvin)) kelvin = std::isfinite(fresh[view]) ? fresh[view] : kMissing;
    }
  }
  return true;
}

class Recalibrate : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {
        .name = "recalibrate",
        .summary = "Calibrates AMSU-A or MSU level 1b afresh from its raw counts",
        .citation = "NOAA KLM User's Guide, 7.3; Mo et al. (2001), doi:10.1029/2001JD900027",
        .flags = MWCDR_STEP_ONCE | MWCDR_STEP_AS_MEASURED | MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .required = kCountVariables,
        .options = {
            {"nonlinearity", MWCDR_OPTION_PATH, "",
             "table of nonlinearities to recalibrate with: platform, channel, and u or d1, d2"}}};
  }

  void push(Dataset data) override {
    if (temperature_kind(data) != "antenna") {
      throw BadInput("it is already corrected for the antenna, and recalibration comes first");
    }
    const std::string platform = data.text("platform");
    const Instrument& instrument = find_instrument(context(), data.text("instrument"));
    const std::span<const int32_t> channels = Swath(data).channel;
    Names from_table;
    bool any = false;
    for (size_t index = 0; index < channels.size(); ++index) {
      const Nonlinearity* form = chosen(platform, instrument, channels[index]);
      any |= recalibrate_channel(data, index, form, instrument.scan_period);
      if (form != nullptr) from_table.push_back(std::to_string(channels[index]));
    }
    if (!from_table.empty()) {
      data.set_text("note_nonlinearity",
                    fmt::format("{} has the nonlinearity of the user's table in channels {}",
                                platform, join(from_table)));
    } else if (!any) {
      context().warn(platform +
                     " keeps its files' calibration: neither they nor a table give a nonlinearity");
    }
    for (const std::string& name : split(kCountVariables)) {
      if (!is_one_of(name, "space_count warm_count")) data.remove(name);  // `quality` checks those
    }
    context().emit(std::move(data));
  }

 private:
  const Nonlinearity* chosen(const std::string& platform, const Instrument& instrument,
                             int channel) const {
    const std::string path = context().text("nonlinearity");
    if (path.empty()) return nullptr;
    const NonlinearityTable& table = context().table(
        path, [this](const std::string& file) { return read_nonlinearity(context(), file); });
    for (const auto& [key, row] : table) {
      if (key.first == platform) check_channel(instrument, key.second, row.where);
    }
    const auto row = table.find({platform, channel});
    return row == table.end() ? nullptr : &row->second.form;
  }
};

}  // namespace

const mwcdr_step* recalibrate_step() { return describe<Recalibrate>(); }

}  // namespace mwcdr
