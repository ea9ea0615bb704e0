// Reads our own files, and users' swaths, grids and records, as docs/files.md lays them out.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/cells.hpp>
#include <mwcdr/directions.hpp>
#include <mwcdr/emit_maps.hpp>
#include <mwcdr/file_attributes.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/older_files.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/satellite_grid.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/units.hpp>
#include <numeric>
#include <set>

#include "steps.hpp"

namespace mwcdr::netcdf {
namespace {

constexpr const char* kTemperature = names::kBrightnessTemperature;

// A variable that steps expect in one type, however it is stored.
struct Field {
  const char* name;
  int32_t type;
  std::string dimensions;  // empty if it may be absent
};

std::vector<Field> grid_fields() {
  std::vector<Field> fields;
  for (const auto& [name, type, dimensions, required] : grid_variables())
    fields.push_back({name, type, required ? join(dimensions, " ") : ""});
  return fields;
}

const std::map<std::string, std::vector<Field>> kFields = {
    {"swath",
     {{kTemperature, MWCDR_FLOAT32, "channel scan fov"},
      {"channel", MWCDR_INT32, "channel"},
      {"frequency", MWCDR_FLOAT64, "channel"},
      {"latitude", MWCDR_FLOAT32, "scan fov"},
      {"longitude", MWCDR_FLOAT32, "scan fov"},
      {"zenith_angle", MWCDR_FLOAT32, "scan fov"},
      {"scan_time", MWCDR_FLOAT64, "scan"},
      {"height", MWCDR_FLOAT32, "scan"},
      {names::kTargetTemperature, MWCDR_FLOAT32, ""}}},
    {"grid", grid_fields()},
    {"record",
     {{kTemperature, MWCDR_FLOAT32, "time latitude longitude"},
      {"time", MWCDR_FLOAT64, "time"},
      {"latitude", MWCDR_FLOAT64, "latitude"},
      {"longitude", MWCDR_FLOAT64, "longitude"}}},
};

std::string content_of(const NetcdfFile& file) {
  const double version = file.number("mwcdr_format_version");
  if (version > kFormatVersion) {
    throw BadInput(fmt::format("has format version {}, and this mwcdr reads up to {}", version,
                               kFormatVersion));
  }
  std::string content = file.text("mwcdr_content");
  if (!content.empty()) return content;
  if (!file.has(kTemperature)) throw NotMyFormat("no variable brightness_temperature");
  const Names axes = file.dimensions(kTemperature);
  if (file.has("scan_time")) return "swath";
  if (axes.size() == 4 && (axes[1] == "branch" || !file.text("platform").empty())) return "grid";
  if (axes == kRecordAxes && file.has("time")) return "record";
  throw NotMyFormat("brightness_temperature has the dimensions " + join(axes));
}

// NOAA's level 2 files follow a platform's name with " > " and its meaning.
std::string short_name(const std::string& name) {
  return std::string(trim(name.substr(0, name.find(" > "))));
}

void convert_units(Dataset& dataset, const std::string& variable, const char* wanted) {
  const std::string units = dataset.text("units", variable);
  if (units.empty() || units == wanted) return;
  const std::optional<UnitConversion> unit = find_conversion(units, wanted);
  if (!unit)
    throw BadInput(fmt::format("{} is in \"{}\", and must be in {}", variable, units, wanted));
  for (float& value : dataset.variable(variable).span<float>())
    value = static_cast<float>((*unit)(value));
  dataset.set_text("units", wanted, variable);
}

bool has_times(const NetcdfFile& file, const char* name) {
  return file.has(name) && lower(file.text("units", name)).find(" since ") != std::string::npos;
}

bool holds_maps(const NetcdfFile& file, const std::string& content) {
  return std::ranges::count(split("record anomalies family_record realisation"), content) > 0 &&
         file.has(kTemperature);
}

size_t value_count(const NetcdfFile& file, const std::string& variable) {
  const std::vector<size_t> shape = file.shape(variable);
  return std::reduce(shape.begin(), shape.end(), size_t{1}, std::multiplies());
}

// True if the maps cannot be copied as they are, and the reader of fields must take them.
bool needs_field_reader(const Context& context, const NetcdfFile& file) {
  const std::string units = file.text("units", kTemperature);
  const auto unit = units.empty() ? UnitConversion() : find_conversion(units, "K");
  if (!has_times(file, "time")) return true;
  const std::string bounds = file.text("bounds", "time");
  if (!bounds.empty() && !file.has(bounds)) return true;
  for (const char* limit : {"valid_range", "valid_min", "valid_max"}) {
    if (!file.numbers(limit, kTemperature).empty()) return true;
  }
  return !unit || unit->changes_values() || file.dimensions(kTemperature) != kRecordAxes ||
         comes_in_pieces(context, value_count(file, kTemperature));
}

// The type in which a variable that no step prescribes one for is read; 0 for as it is stored.
int32_t physical_type(const NetcdfFile& file, const std::string& name, const std::string& content) {
  if (content == "level2" || !file.is_numeric(name)) return 0;  // its packing is part of its format
  const bool is_packed = !std::isnan(file.number("scale_factor", name)) ||
                         !std::isnan(file.number("add_offset", name));
  return content == "columns" ? MWCDR_FLOAT64 : is_packed ? MWCDR_FLOAT32 : 0;
}

// All but the maps and their axes, which the reader of fields gives. A record that comes in pieces
// leaves out any other variable that is too large to hold whole.
void copy_other_variables(const Context& context, const MapField& maps, const std::string& content,
                          Dataset& header) {
  const NetcdfFile file(context.input_path());
  const std::map<std::string, size_t> lengths = {{"time", maps.times.size()},
                                                 {"latitude", maps.latitude.size()},
                                                 {"longitude", maps.longitude.size()},
                                                 {"bounds", 2}};
  std::set<std::string> given = {kTemperature, "time", "latitude", "longitude"};
  for (const std::string& axis : file.dimensions(kTemperature)) {
    given.insert(axis);
    if (file.has(axis) && axis != "longitude") given.insert(file.text("bounds", axis));
  }
  for (const std::string& name : file.variables()) {
    if (given.contains(name) || comes_in_pieces(context, value_count(file, name))) continue;
    const Names axes = file.dimensions(name);
    const std::vector<size_t> shape = file.shape(name);
    bool fits = true;
    for (size_t i = 0; i < axes.size(); ++i)
      fits &= !lengths.contains(axes[i]) || lengths.at(axes[i]) == shape[i];
    if (fits) {
      file.copy_to(header, name, physical_type(file, name, content));
    } else {
      context.warn(fmt::format("{} is left out, since its axes are not those of the maps", name));
    }
  }
  for (const Array& dimension : header.dimensions()) {  // an axis of the maps under another name
    if (lengths.contains(dimension.name) || header.has(dimension.name) || !file.has(dimension.name))
      continue;
    file.copy_to(header, dimension.name);
    header.remove_attribute("bounds", dimension.name);
  }
}

void convert_times(const NetcdfFile& file, Dataset& dataset, const std::string& name) {
  const std::vector<TimeStep> steps = file.time_steps(name);
  file.copy_to(dataset, name, MWCDR_FLOAT64);
  std::ranges::transform(steps, dataset.variable(name).span<double>().begin(), &TimeStep::time);
  const std::string bounds = file.text("bounds", name);
  if (file.has(bounds) && static_cast<size_t>(dataset.variable(bounds).count) == 2 * steps.size()) {
    const auto edges = dataset.add<double>(bounds, file.dimensions(bounds));
    for (size_t i = 0; i < edges.size(); ++i) {
      const TimeStep& step = steps[i / 2];
      edges[i] = std::isnan(step.start) ? step.time : i % 2 == 0 ? step.start : step.end;
    }
  }
  for (const char* attribute : {"month_lengths", "leap_year", "leap_month"})
    dataset.remove_attribute(attribute, name);
  dataset.set_text("units", kTimeUnits, name);
  dataset.set_text("calendar", "standard", name);
}

void tidy_swath(Dataset& dataset) {
  convert_units(dataset, "height", "km");
  std::vector<double> stated;
  if (dataset.has("ascending")) stated = dataset.variable("ascending").numbers();
  stated.resize(dataset.dimension("scan"), -1);
  std::ranges::transform(stated, dataset.add<int8_t>("ascending", {"scan"}).begin(),
                         [](double value) -> int8_t {
                           return value == 1 ? 1 : value == 0 ? 0 : -1;
                         });
  for (const char* name : {"latitude", "longitude", "zenith_angle"}) {
    if (dataset.text("units", name).starts_with("rad"))
      throw BadInput(fmt::format("{} must be in degrees", name));
  }
  // A user's file need not say which variables are coordinates, but CDO must be told.
  const Dataset usual = make_swath({"", "", "", {}, {}, 0, 0});
  for (const char* name : {"ascending", "latitude", "longitude", "zenith_angle"})
    dataset.copy_attributes(usual, name);
  dataset.set_text("coordinates", "latitude longitude", kTemperature);
  const Swath swath(dataset);
  std::ranges::copy(directions_of(swath), swath.ascending.begin());
  for (float& longitude : swath.longitude) longitude -= longitude > 180 ? 360 : 0;
  for (float& angle : swath.zenith_angle) angle = std::abs(angle);
}

class Read : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {.name = "netcdf",
            .summary = "Reads the files that mwcdr writes, and your own swaths, grids and records",
            .kind = MWCDR_KIND_DECODER};
  }
  static Probe probe(const Input& input) {
    return has_netcdf_signature(input.head) ? Probe{60} : Probe{0, "not NetCDF"};
  }

  void survey(const Input& /*input*/) override {
    const NetcdfFile file(context().input_path());
    Part part{.content = content_of(file),
              .platform = platform_name(context(), short_name(file.text("platform"))),
              .instrument = upper(trim(file.text("instrument")))};
    if ((part.content == "swath" || part.content == "grid") &&
        (part.platform.empty() || part.instrument.empty())) {
      throw BadInput(
          fmt::format("a {} needs the attributes platform and instrument", part.content));
    }
    for (const double time : times_of(file)) {
      part.start = std::fmin(part.start, time);
      part.end = std::fmax(part.end, time);
    }
    context().add_part(part);
  }

  void decode(const Input& /*input*/, const Part& part) override {
    Dataset dataset;
    const bool is_whole = read(NetcdfFile(context().input_path()), part.content, dataset);
    dataset.set_text("mwcdr_content", part.content);
    add_attributes_from_notes(dataset);
    if (kFields.contains(part.content)) {
      if (!part.platform.empty()) dataset.set_text("platform", part.platform);
      if (!part.instrument.empty()) dataset.set_text("instrument", part.instrument);
      const std::string layer = upper(trim(dataset.text("layer")));
      if (!layer.empty()) dataset.set_text("layer", layer);
    }
    if (!is_whole) return emit_with_maps(dataset, part.content);
    if (kFields.contains(part.content) || part.content == "anomalies")
      convert_units(dataset, kTemperature, "K");
    if (part.content == "swath" || part.content == "grid")
      convert_units(dataset, names::kTargetTemperature, "K");
    if (part.content == "swath") tidy_swath(dataset);
    if (part.content == "grid") check_cell_centres(dataset);
    context().emit(std::move(dataset));
  }

 private:
  void emit_with_maps(Dataset& header, const std::string& content) const {
    const FileFields found = find_fields(
        context().input_path(), [](const MapField& field) { return field.name == kTemperature; });
    if (found.fields.empty() || found.fields[0].levels.size() > 1)
      throw BadInput(
          fmt::format("a record needs the variable {}(time, latitude, longitude)", kTemperature));
    copy_other_variables(context(), found.fields[0], content, header);
    emit_maps(context(), found.fields[0], header);
  }

  static std::vector<double> times_of(const NetcdfFile& file) {
    for (const char* name : {"scan_time", "time"}) {
      if (has_times(file, name)) return file.times(name);
    }
    std::vector<double> times;
    for (const char* name : {"time_coverage_start", "time_coverage_end"}) {
      const std::string text = file.text(name);
      if (!text.empty()) times.push_back(decode_cf_times({0}, "seconds since " + text, "").front());
    }
    return times;
  }

  // False if it has read only the attributes, and leaves the maps to the reader of fields.
  bool read(const NetcdfFile& file, const std::string& content, Dataset& dataset) const {
    file.copy_attributes_to(dataset);
    std::map<std::string, int32_t> types;
    if (holds_maps(file, content)) {
      if (needs_field_reader(context(), file)) return false;
      types[kTemperature] = MWCDR_FLOAT32;
    }
    for (const Field& field :
         kFields.contains(content) ? kFields.at(content) : std::vector<Field>()) {
      types[field.name] = field.type;
      const Names axes = split(field.dimensions);
      if (axes.empty() || (file.has(field.name) && file.dimensions(field.name) == axes)) continue;
      throw BadInput(
          fmt::format("a {} needs the variable {}({})", content, field.name, join(axes)));
    }
    for (const std::string& name : file.variables()) {
      if (name == "time" && content == "swath") continue;  // the writer adds it for CDO
      file.copy_to(dataset, name,
                   types.contains(name) ? types.at(name) : physical_type(file, name, content));
    }
    for (const char* name : {"scan_time", "time"}) {
      if (dataset.has(name) && (types.contains(name) || has_times(file, name)))
        convert_times(file, dataset, name);
    }
    return true;
  }
};

}  // namespace

const mwcdr_step* read_step() { return describe<Read>(); }

}  // namespace mwcdr::netcdf
