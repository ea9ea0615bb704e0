// The levels of a NetCDF field: CF conventions, section 4.3 and appendix D.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>
#include <mwcdr/units.hpp>

#include "cf_axes.hpp"

namespace mwcdr::cf {
namespace {

// A coefficient for each level, or none. CDO keeps them all when it selects some levels by number.
std::vector<double> by_level(const NetcdfFile& file, const std::string& variable,
                             const std::vector<double>& levels) {
  if (variable.empty() || file.shape(variable).size() > 2) return {};
  std::vector<double> all = file.doubles(variable);
  // Joining files in xarray repeats them for each time.
  if (file.shape(variable).size() == 2 && !all.empty()) {
    const size_t width = file.shape(variable).back();
    if (!std::equal(all.begin() + width, all.end(), all.begin())) return {};
    all.resize(width);
  }
  if (std::ranges::any_of(all, [](double value) { return std::isnan(value); })) return {};
  if (all.size() == levels.size()) return all;
  std::vector<double> chosen;
  for (const double level : levels) {
    if (level != std::floor(level) || level < 1 || level > static_cast<double>(all.size()))
      return {};
    chosen.push_back(all[static_cast<size_t>(level) - 1]);
  }
  return chosen;
}

// NaN if the variable is absent or is no pressure.
double hectopascals_per_unit(const NetcdfFile& file, const std::string& variable) {
  if (variable.empty()) return kMissing;
  const std::optional<UnitConversion> unit = find_conversion(file.text("units", variable), "hPa");
  return unit ? unit->factor : kMissing;
}

double scalar_pressure(const NetcdfFile& file, const std::string& variable) {
  const double factor = hectopascals_per_unit(file, variable);
  return std::isnan(factor) || file.doubles(variable).empty() ? kMissing
                                                              : factor * file.doubles(variable)[0];
}

// p = ap + b ps, or a p0 + b ps, or ptop + sigma (ps - ptop). False if the file lacks a part.
bool read_coefficients(const NetcdfFile& file, const std::string& coordinate, Levels& levels) {
  const auto term = [&](const char* name, const char* usual) {
    const std::string named = formula_term(file, coordinate, name);
    return named.empty() ? file.find_near(coordinate, usual) : named;
  };
  if (!term("sigma", "").empty()) {
    const double top = term("ptop", "").empty() ? 0 : scalar_pressure(file, term("ptop", ""));
    levels.b = by_level(file, term("sigma", ""), levels.values);
    for (const double sigma : levels.b) levels.a.push_back(top * (1 - sigma));
    return !levels.b.empty() && !std::isnan(top);
  }
  if (contains(plain_text(file, "standard_name", coordinate), "height")) return false;
  const std::string a = term("ap", "").empty() ? term("a", "hyam") : term("ap", "");
  double factor = hectopascals_per_unit(file, a);
  if (std::isnan(factor)) factor = scalar_pressure(file, term("p0", "P0"));
  levels.a = by_level(file, a, levels.values);
  levels.b = by_level(file, term("b", "hybm"), levels.values);
  for (double& value : levels.a) value *= factor;
  return !levels.a.empty() && !levels.b.empty() && !std::isnan(factor);
}

// CESM and GFDL label model levels with the pressures that they would have at sea level.
bool has_model_levels(const NetcdfFile& file, const std::string& coordinate) {
  const std::string long_name = plain_text(file, "long_name", coordinate);
  const bool says_pressure = long_name.starts_with("pressure") || contains(long_name, "interpolat");
  const std::string words = fmt::format("{} {} {}", plain_text(file, "standard_name", coordinate),
                                        says_pressure ? "" : long_name, plain_name(coordinate));
  return !file.text("formula_terms", coordinate).empty() || contains(words, "hybrid") ||
         contains(words, "sigma") || contains(words, "model_level") || words.ends_with(" pfull");
}

void set_pressures(Levels& levels, double factor, const std::string& coordinate) {
  levels.kind = LevelKind::kPressure;
  for (double& value : levels.values) {
    value *= factor;
    if (value > 0 && value <= 1200) continue;
    throw BadInput(fmt::format("{} has {:g} hPa; are its units right?", coordinate, value));
  }
}

// NCEP, and converters from GRIB, say in an attribute where a field without levels lies.
Levels levels_in_attributes(const NetcdfFile& file, const std::string& variable) {
  const std::string text =
      plain_text(file, "level_desc", variable) + plain_text(file, "GRIB_typeOfLevel", variable);
  if (text == "surface") return {.kind = LevelKind::kHeight, .is_scalar = true};
  const Names words = split(text);
  if (words.size() == 2 && words[1] == "m" && parse_number(words[0])) {
    return {.kind = LevelKind::kHeight, .values = {*parse_number(words[0])}, .is_scalar = true};
  }
  const bool elsewhere = text.starts_with("isobaric") || text.starts_with("pressure level") ||
                         text == "tropopause" || text == "hybrid";
  return {.kind = elsewhere ? LevelKind::kOther : LevelKind::kUnstated, .is_scalar = true};
}

}  // namespace

std::string formula_term(const NetcdfFile& file, const std::string& coordinate,
                         const std::string& term) {
  const Names words = split(file.text("formula_terms", coordinate), " :");
  for (size_t i = 0; i + 1 < words.size(); i += 2) {
    if (lower(words[i]) == term) return file.find_near(coordinate, words[i + 1]);
  }
  return {};
}

void read_levels(const NetcdfFile& file, const Layout& layout, MapField& field) {
  const auto& [coordinate, place] = layout.axes[kLevel];
  Levels& levels = field.levels;
  if (place < 0) levels = levels_in_attributes(file, field.name);
  if (coordinate.empty() || levels.kind == LevelKind::kHeight) return;
  if (place >= 0 && file.shape(field.name)[place] > kMostLevels)
    throw BadInput(fmt::format("{} is over the limit of {} levels", coordinate, kMostLevels));
  const std::vector<double> values = file.doubles(coordinate);
  if (values.empty() || std::ranges::any_of(values, [](double value) { return std::isnan(value); }))
    throw BadInput(coordinate + " is empty, or has missing values");
  levels = {.kind = LevelKind::kOther, .values = values, .is_scalar = place < 0};

  const std::string name = plain_name(coordinate);
  const std::string units = plain_text(file, "units", coordinate);
  const bool unitless = units.empty() || is_one_of(units, "1 level layer");
  const double highest = std::ranges::max(values);
  const std::optional<UnitConversion> metres =
      unitless ? std::nullopt : find_conversion(units, "m");
  if (!formula_term(file, coordinate, "lev").empty()) {  // p = p0 exp(-lev)
    for (double& value : levels.values) value = std::exp(-value);
    set_pressures(levels, scalar_pressure(file, formula_term(file, coordinate, "p0")), coordinate);
  } else if (has_model_levels(file, coordinate)) {
    levels.kind =
        read_coefficients(file, coordinate, levels) ? LevelKind::kHybrid : LevelKind::kNumbered;
  } else if (!unitless && !std::isnan(hectopascals_per_unit(file, coordinate))) {
    set_pressures(levels, hectopascals_per_unit(file, coordinate), coordinate);
  } else if (metres ? plain_text(file, "positive", coordinate) != "down"
                    : unitless && (name.starts_with("height") || name == "surface")) {
    levels.kind = LevelKind::kHeight;
    for (double& value : levels.values) value *= metres ? metres->factor : 1;
  } else if (unitless && ((highest >= 700 && highest <= 1100) || highest >= 70000)) {
    // The numbers of model levels stay well below 700.
    set_pressures(levels, highest > 1100 ? 0.01 : 1, coordinate);
    field.assumption = fmt::format("{} has no units, and is taken to be in {}", coordinate,
                                   highest > 1100 ? "Pa" : "hPa");
  } else if (unitless) {
    levels.kind = LevelKind::kNumbered;
  }
}

}  // namespace mwcdr::cf
