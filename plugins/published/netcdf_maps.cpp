// Other groups' maps in NetCDF or GRIB: RSS, NOAA STAR, and radiosondes on pressure levels.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/emit_maps.hpp>
#include <mwcdr/map_series.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/sonde_profiles.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/units.hpp>

#include "steps.hpp"

namespace mwcdr::published {
namespace {

constexpr size_t kMostSondeValues = size_t{1} << 27;

bool is_named(const MapField& field, std::string_view usual) {
  return is_one_of(lower(field.name), usual);
}

bool is_layer(const MapField& field) {
  return field.name.starts_with("tcdr_") || is_named(field, "brightness_temperature");
}

bool has_profiles(const MapField& field) {
  return field.levels.kind == LevelKind::kPressure && field.levels.size() > 1;
}

// Those that `fits`, of which any that are `usual` hide the rest.
template <class Fits, class Usual>
std::vector<const MapField*> candidates(const FileFields& file, const Fits& fits,
                                        const Usual& usual) {
  std::vector<const MapField*> all, preferred;
  for (const MapField& field : file.fields) {
    const bool has_time = !field.times.empty() || !(field.problem + field.time_problem).empty();
    if (!has_time || !fits(field)) continue;
    all.push_back(&field);
    if (usual(field)) preferred.push_back(&field);
  }
  return preferred.empty() ? all : preferred;
}

Dataset header_of(const std::string& path, const MapField& field) {
  Dataset header;
  if (field.grib_edition == 0) NetcdfFile(path).copy_attributes_to(header);
  header.set_text("mwcdr_content", "record");
  if (field.name.starts_with("tcdr_") && header.text("layer").empty()) {
    for (const std::string& word : split(field.name, "_")) {
      if (word.size() == 3 && word[0] == 'T')
        header.set_text("layer", word == "TUT" ? "TTS" : word);
    }
  }
  return header;
}

// Only anomalies are used, so a scale's zero does not matter.
void read_sonde_values(const std::string& path, const MapField& field, size_t step,
                       std::span<float> to) {
  const auto unit = field.units.empty() ? UnitConversion() : find_conversion(field.units, "K");
  if (!unit)
    throw BadInput(fmt::format("{} is in {}, and is no temperature", field.name, field.units));
  std::ranges::transform(
      field.read(path, {step, 1, 0, field.levels.size()}), to.begin(), [&](float value) {
        return is_temperature_or_anomaly(value) ? static_cast<float>(value * unit->factor)
                                                : kMissing;
      });
}

Dataset level_maps(const std::string& path, const MapField& air, const FileFields& file) {
  if (const MapPeriod period = MapPeriod::of(air.times); period.months != 1)
    throw BadInput(
        fmt::format("{} holds {}, and monthly ones are needed", air.name, period.text()));
  if (air.times.size() * air.levels.size() * air.points() > kMostSondeValues) {
    throw BadInput(
        fmt::format("{} is over the limit of {} values for radiosondes; for a model's "
                    "levels, use mwcdr forward",
                    air.name, kMostSondeValues));
  }
  require_one_step_each(air.times);
  ProfileLayout layout{{}, air.levels.values, {}, {}};
  for (const TimeStep& step : air.times) layout.months.push_back(month_of(step.time));
  for (const double latitude : air.latitude) {
    layout.latitude.insert(layout.latitude.end(), air.longitude.size(), latitude);
    layout.longitude.insert(layout.longitude.end(), air.longitude.begin(), air.longitude.end());
  }
  const auto surface = std::ranges::find_if(file.fields, [&](const MapField& field) {
    return is_named(field, "surface_temperature tas ts t2m skt") && field.levels.size() == 1 &&
           field.latitude == air.latitude && field.longitude == air.longitude &&
           std::ranges::equal(field.times, air.times, {}, &TimeStep::time, &TimeStep::time);
  });
  if (surface != file.fields.end()) layout.pressure.push_back(kSurfaceLevel);
  Dataset profiles = make_profiles(layout);
  profiles.set_number("grid_columns", static_cast<int32_t>(air.longitude.size()));
  const std::span<float> values = profiles.variable("temperature").span<float>();
  const size_t block = layout.pressure.size() * air.points();
  for (size_t step = 0; step < air.times.size(); ++step) {
    const std::span<float> month = values.subspan(step * block, block);
    read_sonde_values(path, air, step, month);
    if (surface != file.fields.end())
      read_sonde_values(path, *surface, step, month.last(air.points()));
  }
  return profiles;
}

class NetcdfMaps : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {
        .name = "maps",
        .summary =
            "Reads monthly or yearly maps, such as RSS's and NOAA STAR's, and gridded radiosondes",
        .kind = MWCDR_KIND_DECODER,
        .options = {
            {"variable", MWCDR_OPTION_TEXT, "", "the variable, where several could be meant"},
            {"any", MWCDR_OPTION_FLAG, "false",
             "take any monthly maps, and pressure levels too, which else count as model fields"}}};
  }
  static Probe probe(const Input& input) {
    return {has_netcdf_signature(input.head) || has_grib_signature(input.head) ? 40 : 0};
  }

  void survey(const Input& input) override {
    if (has_grib_signature(input.head) && !any_ && named_.empty())
      throw NotMyFormat("GRIB holds no layer temperatures");
    const FileFields file = fields();
    context().add_part({.content = has_profiles(chosen(file)) ? "profiles" : "record"});
  }

  void decode(const Input& /*input*/, const Part& /*part*/) override {
    const std::string path = context().input_path();
    const FileFields file = fields();
    const MapField& field = chosen(file);
    if (has_profiles(field)) return context().emit(level_maps(path, field, file));
    emit_maps(context(), field, header_of(path, field));
  }

 private:
  FileFields fields() const {
    return find_fields(context().input_path(), [&](const MapField& field) {
      return any_ || !named_.empty() || is_layer(field);
    });
  }

  const MapField& chosen(const FileFields& file) const {
    const auto is_map = [](const MapField& field) { return field.levels.size() == 1; };
    auto found = candidates(
        file, [&](const MapField& field) { return field.name == named_; }, has_profiles);
    const bool is_as_named = !found.empty();
    if (found.empty() && any_ && std::ranges::none_of(file.fields, is_layer)) {
      found = candidates(file, has_profiles, [](const MapField& field) {
        return is_named(field, "temperature ta t anomalies");
      });
    }
    if (found.empty()) found = candidates(file, is_map, is_layer);
    if (found.empty()) throw NotMyFormat("no maps with a time axis: " + file.instead());
    if (found.size() > 1 || is_as_named == named_.empty()) {
      Names names;
      for (const MapField* field : found) names.push_back(field->name);
      throw BadInput(is_as_named
                         ? named_ +
                               " is there on several kinds of level; select one, as with grib_copy"
                         : "choose one of " + join(names) + " with --variable");
    }
    const MapField& field = *found.front();
    field.require_sound();
    if (is_map(field) || has_profiles(field)) return field;
    throw BadInput(fmt::format("{} is on {}; select one", field.name, field.levels.text()));
  }

  std::string named_ = context().text("variable");
  bool any_ = context().flag("any");
};

}  // namespace

const mwcdr_step* maps_step() { return describe<NetcdfMaps>(); }

}  // namespace mwcdr::published
