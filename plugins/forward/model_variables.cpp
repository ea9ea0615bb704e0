#include "model_variables.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::forward {
namespace {

constexpr std::array<const char*, kQuantities> kSections = {"temperature",
                                                            "humidity",
                                                            "surface_pressure",
                                                            "skin_temperature",
                                                            "surface_air_temperature",
                                                            "land_fraction",
                                                            "sea_ice_fraction",
                                                            "wind_speed"};

const Settings& vocabulary(const Context& context) {
  return context.table("forward/model_variables.toml", Settings::read);
}

bool is_among(const std::string& name, const Names& names) {
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string& other) { return same_name(name, other); });
}

std::string plain_unit(const std::string& unit) {
  std::string plain = lower(unit);
  std::erase_if(plain,
                [](char c) { return std::string_view(" ()*^_").find(c) != std::string::npos; });
  return plain;
}

struct Conversion {
  double factor;
  double offset;
};

Conversion conversion_of(const Context& context, const NetcdfFile& file, const std::string& name,
                         const std::string& wanted) {
  const std::string unit = file.text("units", name);
  Names known;
  for (const Settings& entry : vocabulary(context)["units"][wanted].items()) {
    const std::vector<Settings>& parts = entry.items();
    if (parts.size() < 2) throw Error(entry.where() + ": a unit needs a name and a factor");
    known.push_back(parts[0].text());
    if (plain_unit(known.back()) != plain_unit(unit)) continue;
    return {parts[1].number(), parts.size() > 2 ? parts[2].number() : 0};
  }
  throw BadInput(fmt::format("{} has {}; mwcdr knows {}", name,
                             unit.empty() ? "no units" : "the unknown unit \"" + unit + "\"",
                             join(known)));
}

std::optional<Axis> axis_of(const NetcdfFile& file, const std::string& dimension) {
  const std::string units = file.has(dimension) ? plain_unit(file.text("units", dimension)) : "";
  if (is_among(dimension, {"lat", "latitude"}) || units == "degreesnorth") return kLatitudeAxis;
  if (is_among(dimension, {"lon", "longitude"}) || units == "degreeseast") return kLongitudeAxis;
  if (is_among(dimension, {"time", "valid_time"}) || units.find("since") != std::string::npos) {
    return kTimeAxis;
  }
  const std::string name = lower(dimension);
  const bool is_level = name.find("lev") != std::string::npos || name.starts_with("pres") ||
                        units == "pa" || units == "hpa";
  return is_level ? std::optional(kLevelAxis) : std::nullopt;
}

// For each point of `wanted`, its place in `present`.
std::vector<size_t> match_points(const std::vector<double>& wanted,
                                 const std::vector<double>& present, const std::string& name) {
  std::vector<size_t> places;
  for (const double degrees : wanted) {
    const auto same = [&](double other) {
      return std::abs(std::remainder(other - degrees, 360)) < 0.005;
    };
    places.push_back(std::find_if(present.begin(), present.end(), same) - present.begin());
    if (places.back() == present.size()) {
      throw BadInput(name +
                     " is not on the grid of the air temperature; regrid it, as with cdo remapbil");
    }
  }
  return places;
}

}  // namespace

std::vector<ModelVariable> find_model_variables(const Context& context, const NetcdfFile& file) {
  const Settings& words = vocabulary(context);
  std::vector<ModelVariable> found;
  for (const std::string& name : file.variables()) {
    ModelVariable variable{kTemperature, name, file.dimensions(name), {-1, -1, -1, -1}};
    for (int place = 0; place < std::ssize(variable.dimensions); ++place) {
      if (const auto axis = axis_of(file, variable.dimensions[place])) variable.axis[*axis] = place;
    }
    if (variable.axis[kLatitudeAxis] < 0 || variable.axis[kLongitudeAxis] < 0) continue;
    for (int quantity = 0; quantity < kQuantities; ++quantity) {
      const Settings& entry = words[kSections[quantity]];
      if ((variable.axis[kLevelAxis] >= 0) == (quantity <= kHumidity) &&
          (is_among(name, entry["names"].texts()) ||
           is_among(file.text("standard_name", name), entry["standard_names"].texts()))) {
        variable.quantity = static_cast<Quantity>(quantity);
        found.push_back(variable);
        break;
      }
    }
  }
  return found;
}

std::string describe_quantity(const Context& context, Quantity quantity) {
  return fmt::format("{}{} ({})", join(split(kSections[quantity], "_"), " "),
                     quantity <= kHumidity ? " on pressure levels" : "",
                     join(vocabulary(context)[kSections[quantity]]["names"].texts()));
}

std::vector<double> read_coordinate(const NetcdfFile& file, const ModelVariable& variable,
                                    Axis axis) {
  const std::string& name = variable.dimensions[variable.axis[axis]];
  if (!file.has(name) || file.dimensions(name) != Names{name}) {
    throw BadInput(fmt::format("{} has no coordinate variable {}", variable.name, name));
  }
  std::vector<double> values = axis == kTimeAxis ? file.times(name) : file.doubles(name);
  const auto is_sane = [&](double value) {
    if (axis == kTimeAxis) return is_valid_time(value);
    return axis == kLevelAxis ? value > 0
                              : std::abs(value) <= (axis == kLatitudeAxis ? 90.001 : 360);
  };
  if (values.empty() || !std::all_of(values.begin(), values.end(), is_sane)) {
    throw BadInput(name + " is empty, or has missing or impossible values");
  }
  return values;
}

std::vector<double> read_times(const NetcdfFile& file, const ModelVariable& variable) {
  if (variable.axis[kTimeAxis] >= 0) return read_coordinate(file, variable, kTimeAxis);
  for (const char* name : {"valid_time", "time"}) {
    if (!file.has(name) || !file.dimensions(name).empty()) continue;
    std::vector<double> times = file.times(name);
    if (is_valid_time(times.at(0))) return times;
  }
  return {};
}

std::vector<double> read_pressures(const Context& context, const NetcdfFile& file,
                                   const ModelVariable& variable) {
  std::vector<double> levels = read_coordinate(file, variable, kLevelAxis);
  const std::string& name = variable.dimensions[variable.axis[kLevelAxis]];
  if (!file.text("formula_terms", name).empty()) {
    throw BadInput(name + " holds model levels; interpolate to pressure levels, as with cdo ml2pl");
  }
  // Numbers of model levels stay well below 700.
  const double lowest = *std::max_element(levels.begin(), levels.end());
  if (file.text("units", name).empty() && lowest >= 700 && lowest <= 1100) {
    context.note(name + " has no units, and is taken to be in hPa");
    return levels;
  }
  const double factor = conversion_of(context, file, name, "hectopascal").factor;
  if (lowest * factor > 1200) {
    throw BadInput(fmt::format("{} reaches {} hPa; are its units right?", name, lowest * factor));
  }
  for (double& level : levels) level *= factor;
  return levels;
}

std::vector<std::vector<float>> read_maps(const Context& context, const NetcdfFile& file,
                                          const ModelVariable& variable, size_t time_index,
                                          const ModelGrid& grid) {
  const Conversion unit =
      conversion_of(context, file, variable.name,
                    vocabulary(context)[kSections[variable.quantity]]["units"].text());
  Slab slab{std::vector<size_t>(variable.dimensions.size()), file.shape(variable.name)};
  std::array<size_t, 4> strides{};
  size_t stride = 1;
  for (int place = static_cast<int>(slab.count.size()) - 1; place >= 0; --place) {
    const size_t axis =
        std::find(variable.axis.begin(), variable.axis.end(), place) - variable.axis.begin();
    if (axis == kTimeAxis) {
      slab.start[place] = time_index;
      slab.count[place] = 1;
    } else if (axis < strides.size()) {
      strides[axis] = stride;
    } else if (slab.count[place] != 1) {
      throw BadInput(fmt::format("{} has the further dimension {}; select one of its {} entries",
                                 variable.name, variable.dimensions[place], slab.count[place]));
    }
    stride *= slab.count[place];
  }
  const auto rows =
      match_points(grid.latitude, read_coordinate(file, variable, kLatitudeAxis), variable.name);
  const auto columns =
      match_points(grid.longitude, read_coordinate(file, variable, kLongitudeAxis), variable.name);
  const std::vector<float> stored = file.floats(variable.name, slab);

  const int level_place = variable.axis[kLevelAxis];
  std::vector<std::vector<float>> maps(level_place < 0 ? 1 : slab.count[level_place]);
  for (size_t level = 0; level < maps.size(); ++level) {
    maps[level].resize(grid.size());
    float* next = maps[level].data();
    for (const size_t row : rows) {
      const float* first = &stored[level * strides[kLevelAxis] + row * strides[kLatitudeAxis]];
      for (const size_t column : columns) {
        *next++ =
            static_cast<float>(first[column * strides[kLongitudeAxis]] * unit.factor + unit.offset);
      }
    }
  }
  return maps;
}

}  // namespace mwcdr::forward
