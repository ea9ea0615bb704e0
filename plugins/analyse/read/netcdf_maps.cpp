// Other groups' monthly maps in NetCDF: RSS, NOAA STAR, and radiosondes on pressure levels.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/text.hpp>

#include "read/profiles.hpp"
#include "steps.hpp"

namespace mwcdr::analyse {
namespace {

// A letter for each dimension: t, p, y, x, or ? for any other.
std::string axis_letters(const NetcdfFile& file, const std::string& variable) {
  std::string letters;
  for (const std::string& axis : file.dimensions(variable)) {
    const std::string name = lower(axis);
    const std::string units = file.has(axis) ? lower(file.text("units", axis)) : "";
    const bool pressure = units == "pa" || units == "hpa" || units == "mb" || units == "mbar" ||
                          units.starts_with("millibar");
    letters += !file.has(axis)                              ? '?'
               : units.find(" since ") != std::string::npos ? 't'
               : name.starts_with("lat")                    ? 'y'
               : name.starts_with("lon")                    ? 'x'
               : pressure                                   ? 'p'
                                                            : '?';
  }
  return letters;
}

// Variables with these axes, of which those with a usual name hide the rest.
Names candidates(const NetcdfFile& file, std::string_view axes, std::string_view usual, bool any) {
  Names all, preferred;
  const Names usual_names = split(usual);
  for (const std::string& name : file.variables()) {
    if (axis_letters(file, name) != axes) continue;
    all.push_back(name);
    if (name.starts_with("tcdr_") ||
        std::count(usual_names.begin(), usual_names.end(), lower(name)) > 0) {
      preferred.push_back(name);
    }
  }
  return preferred.empty() && any ? all : preferred;
}

std::vector<int> months_in(const NetcdfFile& file, const std::string& axis) {
  std::vector<int> months;
  for (const double time : file.times(axis)) {
    if (!is_valid_time(time)) throw BadInput("a time is missing or impossible");
    months.push_back(month_of(time));
  }
  return months;
}

Dataset layer_maps(const NetcdfFile& file, const std::string& variable) {
  const Names axes = file.dimensions(variable);
  Dataset maps("record");
  file.copy_attributes_to(maps);
  add_month_coordinate(maps, months_in(file, axes[0]));
  for (const int axis : {1, 2}) {
    const std::string name = axis == 1 ? "latitude" : "longitude";
    const std::vector<double> values = file.doubles(axes[axis]);
    maps.set_dimension(name, values.size());
    std::copy(values.begin(), values.end(),
              maps.add<double>(name, {name}, axis == 1 ? "degrees_north" : "degrees_east").begin());
  }
  const std::vector<float> values = file.floats(variable);
  std::copy(
      values.begin(), values.end(),
      maps.add<float>("brightness_temperature", {"time", "latitude", "longitude"}, "K").begin());
  if (variable.starts_with("tcdr_") && maps.text("layer").empty()) {
    for (const std::string& word : split(variable, "_")) {
      if (word.size() == 3 && word[0] == 'T') maps.set_text("layer", word == "TUT" ? "TTS" : word);
    }
  }
  return maps;
}

Dataset level_maps(const NetcdfFile& file, const std::string& variable) {
  const Names axes = file.dimensions(variable);
  ProfileLayout layout{months_in(file, axes[0]), file.doubles(axes[1]), {}, {}};
  if (lower(file.text("units", axes[1])) == "pa") {
    for (double& pressure : layout.pressure) pressure /= 100;
  }
  const std::vector<double> longitudes = file.doubles(axes[3]);
  for (const double latitude : file.doubles(axes[2])) {
    layout.latitude.insert(layout.latitude.end(), longitudes.size(), latitude);
    layout.longitude.insert(layout.longitude.end(), longitudes.begin(), longitudes.end());
  }
  const size_t sites = layout.latitude.size();
  const size_t block = layout.pressure.size() * sites;
  const std::vector<float> air = file.floats(variable);
  std::vector<float> surface;
  for (const std::string& name :
       candidates(file, "tyx", "surface_temperature tas ts t2m skt", false)) {
    if (surface.empty() && file.dimensions(name) == Names{axes[0], axes[2], axes[3]})
      surface = file.floats(name);
  }
  if (!surface.empty()) layout.pressure.push_back(kSurfaceLevel);
  Dataset profiles = make_profiles(layout);
  profiles.set_number("grid_columns", static_cast<int32_t>(longitudes.size()));
  const std::span<float> values = profiles.variable("temperature").span<float>();
  auto to = values.begin();
  for (size_t month = 0; month < layout.months.size(); ++month) {
    to = std::copy_n(air.begin() + month * block, block, to);
    if (!surface.empty()) to = std::copy_n(surface.begin() + month * sites, sites, to);
  }
  for (float& value : values) {  // fill values that the file does not declare
    if (!(std::abs(value) < 99 || (value > 100 && value < 400))) value = kMissing;
  }
  return profiles;
}

class NetcdfMaps : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {
        .name = "maps",
        .summary = "Reads monthly maps of RSS and NOAA STAR, and gridded radiosondes, in NetCDF",
        .kind = MWCDR_KIND_DECODER,
        .options = {
            {"variable", MWCDR_OPTION_TEXT, "",
             "the NetCDF variable, where several could be meant"},
            {"any", MWCDR_OPTION_FLAG, "false",
             "take any monthly maps, and pressure levels too, which else count as model fields"}}};
  }
  static Probe probe(const Input& input) { return {has_netcdf_signature(input.head) ? 40 : 0}; }

  void survey(const Input& /*input*/) override {
    const NetcdfFile file(context().input_path());
    context().add_part(
        {.content = file.dimensions(variable_of(file)).size() == 4 ? "profiles" : "record"});
  }

  void decode(const Input& /*input*/, const Part& part) override {
    Dataset dataset;
    {
      const NetcdfFile file(context().input_path());
      dataset = (part.content == "profiles" ? level_maps : layer_maps)(file, variable_of(file));
    }
    context().emit(std::move(dataset));
  }

 private:
  std::string variable_of(const NetcdfFile& file) const {
    std::string named = context().text("variable");
    if (file.has(named)) {
      const std::string axes = axis_letters(file, named);
      if (axes == "tyx" || axes == "tpyx") return named;
      throw BadInput(named +
                     " must have the axes time, latitude and longitude, with any pressure second");
    }
    const bool any = context().flag("any");
    Names found = any ? candidates(file, "tpyx", "temperature ta t anomalies", true) : Names();
    if (found.empty()) found = candidates(file, "tyx", "brightness_temperature", any);
    if (found.empty()) throw NotMyFormat("no monthly maps");
    if (found.size() > 1 || !named.empty())
      throw BadInput("choose one of " + join(found) + " with --variable");
    return found[0];
  }
};

}  // namespace

const mwcdr_step* maps_step() { return describe<NetcdfMaps>(); }

}  // namespace mwcdr::analyse
