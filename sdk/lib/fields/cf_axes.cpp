// Finds which variable is which axis of a field.
#include "cf_axes.hpp"

#include <mwcdr/text.hpp>
#include <mwcdr/units.hpp>

namespace mwcdr::cf {
namespace {

std::optional<Axis> axis_by_attributes(const NetcdfFile& file, const std::string& variable) {
  const std::string units = plain_text(file, "units", variable);
  const std::string standard = plain_text(file, "standard_name", variable);
  const std::string letter = plain_text(file, "axis", variable);
  const std::string compact = join(split(units, " _"), "");
  if (is_one_of(compact, "degreesnorth degreenorth degreesn degreen degn") ||
      standard == "latitude")
    return kLatitude;
  if (is_one_of(compact, "degreeseast degreeeast degreese degreee dege") || standard == "longitude")
    return kLongitude;
  if (contains(units, " since ") || contains(units, " as %y") || letter == "t" ||
      is_one_of(standard, "time forecast_reference_time")) {
    return kTime;
  }
  if (letter == "z" || is_one_of(plain_text(file, "positive", variable), "up down") ||
      is_one_of(standard, "air_pressure height altitude depth model_level_number") ||
      (standard.starts_with("atmosphere_") && standard.ends_with("_coordinate")) ||
      !file.text("formula_terms", variable).empty()) {
    return kLevel;
  }
  // The X and Y of a rotated pole or a projection are no longitude and latitude.
  const bool in_degrees =
      standard.empty() && units.starts_with("deg") && !plain_name(variable).starts_with('r');
  if (in_degrees && is_one_of(letter, "y x")) return letter == "y" ? kLatitude : kLongitude;
  if (!units.empty() && !units.starts_with("deg") &&
      find_conversion(file.text("units", variable), "hPa")) {
    return kLevel;
  }
  return std::nullopt;
}

std::optional<Axis> axis_by_name(const NetcdfFile& file, const std::string& variable) {
  const std::string name = plain_name(variable);
  const std::string units = plain_text(file, "units", variable);
  const bool may_be_degrees = !contains(plain_text(file, "standard_name", variable), "grid_") &&
                              !is_one_of(units, "m km rad radian radians");
  if (name.starts_with("lat") && may_be_degrees) return kLatitude;
  if (name.starts_with("lon") && may_be_degrees) return kLongitude;
  if (name.starts_with("time") || is_one_of(name, "valid_time date t month months year years"))
    return kTime;
  if (contains(name, "lev") || name.starts_with("pres") || name.starts_with("height") ||
      name.starts_with("lv_") || name.starts_with("isobaric") ||
      is_one_of(name, "hybrid sigma surface")) {
    return kLevel;
  }
  return std::nullopt;
}

struct Candidate {
  Coordinate coordinate;
  Axis axis;
  int merit;  // the highest of an axis is taken
};

// A variable that runs along one of the field's dimensions, or along none.
std::optional<Candidate> judge(const NetcdfFile& file, const std::string& variable,
                               const Names& field_dimensions) {
  // CDO calls expver a vertical axis.
  if (variable.empty() || variable == "expver" || !file.is_numeric(variable)) return std::nullopt;
  const Names dimensions = file.dimensions(variable);
  const std::vector<size_t> shape = file.shape(variable);
  Coordinate coordinate{variable};
  size_t length = 1;
  for (size_t i = 0; i < dimensions.size(); ++i) {
    const auto match = std::ranges::find(field_dimensions, dimensions[i]);
    if (shape[i] != 1 && (length != 1 || match == field_dimensions.end())) return std::nullopt;
    if (match == field_dimensions.end() || (shape[i] == 1 && coordinate.place >= 0)) continue;
    coordinate.place = static_cast<int>(match - field_dimensions.begin());
    length = shape[i];
  }
  const std::optional<Axis> stated = axis_by_attributes(file, variable);
  const std::optional<Axis> axis = stated ? stated : axis_by_name(file, variable);
  if (!axis) return std::nullopt;
  const std::string standard = plain_text(file, "standard_name", variable);
  const bool preferred =
      *axis == kTime ? plain_name(variable) == "valid_time"
                     : *axis == kLevel && find_conversion(file.text("units", variable), "hPa");
  const bool is_start = standard == "forecast_reference_time" || plain_name(variable) == "reftime";
  return Candidate{coordinate, *axis,
                   (length > 1 ? 16 : 0) + (is_start ? 0 : 8) + (stated ? 4 : 0) +
                       (preferred ? 2 : 0) + (coordinate.place >= 0 ? 1 : 0)};
}

}  // namespace

std::string plain_name(const std::string& variable) {
  return lower(variable.substr(variable.rfind('/') + 1));
}

std::string plain_text(const NetcdfFile& file, const char* attribute, const std::string& variable) {
  return lower(trim(file.text(attribute, variable)));
}

Layout find_layout(const NetcdfFile& file, const std::string& variable) {
  const Names dimensions = file.dimensions(variable);
  Names names = dimensions;
  // Files often have these without saying that they are coordinates.
  const std::string others = file.text("coordinates", variable) + " valid_time time";
  for (const std::string& name : split(others)) names.push_back(name);
  std::vector<Candidate> candidates;
  for (const std::string& name : names) {
    if (const auto candidate = judge(file, file.find_near(variable, name), dimensions))
      candidates.push_back(*candidate);
  }
  std::ranges::stable_sort(candidates, std::greater<>(), &Candidate::merit);
  Layout layout;
  for (const auto& [coordinate, axis, merit] : candidates) {
    const bool place_taken = std::ranges::any_of(layout.axes, [&c = coordinate](const auto& other) {
      return other.place == c.place && c.place >= 0;
    });
    const std::string& chosen = layout.axes[axis].variable;
    if (chosen.empty() && !place_taken) {
      layout.axes[axis] = coordinate;
    } else if (axis == kTime && layout.forecast_start.empty() && coordinate.variable != chosen) {
      layout.forecast_start = coordinate.variable;
    }
  }
  return layout;
}

}  // namespace mwcdr::cf
