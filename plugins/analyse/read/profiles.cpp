#include "read/profiles.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <mwcdr/cells.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::analyse {
namespace {

constexpr const char* kLatitudeWords = "latitude lat";
constexpr const char* kLongitudeWords = "longitude lon long";

struct Reading {
  int month;
  double pressure;
  std::pair<double, double> site;
  double temperature;
};

size_t needed_column(const DatedTable& table, const char* words) {
  if (const std::optional<size_t> column = table.find(words)) return *column;
  throw BadInput("station profiles need a column named " + join(split(words), " or "));
}

std::vector<Reading> readings_of(const DatedTable& table) {
  const size_t latitude = needed_column(table, kLatitudeWords);
  const size_t longitude = needed_column(table, kLongitudeWords);
  const size_t pressure = needed_column(table, "pressure plev level p");
  const size_t temperature = needed_column(table, "temperature anomaly temp ta t");
  std::vector<Reading> readings;
  for (size_t row = 0; row < table.rows().size(); ++row) {
    const std::string level = lower(table.rows()[row].cells[pressure]);
    const bool at_surface = level == "surface" || level == "sfc";
    const Reading reading{table.month(row),
                          at_surface ? kSurfaceLevel : table.number(row, pressure),
                          {table.number(row, latitude), table.number(row, longitude)},
                          table.measurement(row, temperature)};
    if (!(std::abs(reading.site.first) <= 90 && std::abs(reading.site.second) <= 360 &&
          reading.pressure > 0 && (at_surface || reading.pressure <= 1100))) {
      throw BadInput(
          fmt::format("line {}: needs a position in degrees, and a pressure in hPa or \"surface\"",
                      table.rows()[row].line));
    }
    if (!std::isnan(reading.temperature)) readings.push_back(reading);
  }
  if (readings.empty()) throw BadInput("holds no temperature");
  return readings;
}

// Numbers the keys of a map in their order, and returns them.
template <class Key>
std::vector<Key> number_keys(std::map<Key, size_t>& places) {
  std::vector<Key> keys;
  for (auto& [key, place] : places) {
    place = keys.size();
    keys.push_back(key);
  }
  return keys;
}

}  // namespace

Dataset make_profiles(const ProfileLayout& layout) {
  if (layout.months.size() * layout.pressure.size() * layout.latitude.size() > size_t{1} << 28) {
    throw BadInput("has too many sites and levels: give fixed stations and standard levels");
  }
  Dataset profiles("profiles");
  add_month_coordinate(profiles, layout.months);
  const auto add = [&](const char* name, const char* axis, const char* units,
                       const std::vector<double>& values) {
    profiles.set_dimension(axis, values.size());
    std::copy(values.begin(), values.end(), profiles.add<double>(name, {axis}, units).begin());
  };
  add("pressure", "level", "hPa", layout.pressure);
  add("latitude", "site", "degrees_north", layout.latitude);
  add("longitude", "site", "degrees_east", layout.longitude);
  profiles.add<float>("temperature", {"time", "level", "site"}, "K");
  return profiles;
}

bool holds_profiles(const DatedTable& table) {
  return table.find(kLatitudeWords) && table.find(kLongitudeWords);
}

Dataset read_profiles(const DatedTable& table) {
  const std::vector<Reading> readings = readings_of(table);
  std::map<int, size_t> months;
  std::map<double, size_t> levels;
  std::map<std::pair<double, double>, size_t> sites;
  for (const Reading& reading : readings) {
    months[reading.month] = levels[reading.pressure] = sites[reading.site] = 0;
  }
  ProfileLayout layout{number_keys(months), number_keys(levels), {}, {}};
  for (const auto& [latitude, longitude] : number_keys(sites)) {
    layout.latitude.push_back(latitude);
    layout.longitude.push_back(longitude);
  }
  Dataset profiles = make_profiles(layout);
  const std::span<float> means = profiles.variable("temperature").span<float>();
  std::vector<float> counts(means.size());
  for (const Reading& reading : readings) {
    const size_t at =
        (months[reading.month] * levels.size() + levels[reading.pressure]) * sites.size() +
        sites[reading.site];
    const double before = counts[at] > 0 ? means[at] : 0;
    means[at] = static_cast<float>(before + (reading.temperature - before) / ++counts[at]);
  }
  return profiles;
}

}  // namespace mwcdr::analyse
