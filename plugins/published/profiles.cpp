// Averages a table's radiosonde readings by month, level and station.
#include "profiles.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <mwcdr/maps.hpp>
#include <mwcdr/text.hpp>

#include "measurements.hpp"

namespace mwcdr::published {
namespace {

constexpr const char* kLatitudeWords = "latitude lat";
constexpr const char* kLongitudeWords = "longitude lon long";
constexpr const char* kPressureWords = "pressure plev level p";

size_t needed_column(const DatedTable& table, const char* words) {
  const std::vector<size_t> found = find_all_titled(table.columns(), words);
  if (found.size() == 1) return found[0];
  if (found.size() > 1) {
    throw BadInput(
        fmt::format("both {} and {} could be the column \"{}\": give that name to just one",
                    in_quotes(table.columns()[found[0]]), in_quotes(table.columns()[found[1]]),
                    split(words)[0]));
  }
  throw BadInput("station profiles need a column named " + join(split(words), " or "));
}

bool has_unit(const std::string& heading, std::string_view units) {
  const Names words = split(lower(heading), " _()[]/");
  const Names wanted = split(units);
  return std::find_first_of(words.begin() + 1, words.end(), wanted.begin(), wanted.end()) !=
         words.end();
}

// Gives each key a number as it is met, and in the end its place among the sorted keys.
template <class Key>
class Axis {
 public:
  void add(const Key& key) {
    of_row_.push_back(
        numbers_.try_emplace(key, static_cast<uint32_t>(numbers_.size())).first->second);
  }
  std::vector<Key> sort() {
    std::vector<Key> keys;
    std::vector<uint32_t> places(numbers_.size());
    for (const auto& [key, number] : numbers_) {
      places[number] = static_cast<uint32_t>(keys.size());
      keys.push_back(key);
    }
    for (uint32_t& number : of_row_) number = places[number];
    return keys;
  }
  size_t size() const { return numbers_.size(); }
  size_t place(size_t reading) const { return of_row_[reading]; }

 private:
  std::map<Key, uint32_t> numbers_;
  std::vector<uint32_t> of_row_;
};

// The rows that have a temperature.
struct Readings {
  Axis<int> months;
  Axis<double> levels;
  Axis<std::pair<double, double>> sites;
  std::vector<float> temperatures;
};

void check_room(size_t months, size_t levels, size_t sites) {
  constexpr size_t kMostValues = 100'000'000;
  if (months * levels * sites <= kMostValues) return;
  throw BadInput(fmt::format(
      "its months, levels and sites make over {} places: give fixed stations and standard levels",
      kMostValues));
}

Readings readings_of(const DatedTable& table) {
  const size_t latitude = needed_column(table, kLatitudeWords);
  const size_t longitude = needed_column(table, kLongitudeWords);
  const size_t pressure = needed_column(table, kPressureWords);
  const size_t temperature = needed_column(table, "temperature anomaly temp ta t");
  if (has_unit(table.full_heading(temperature), "f degf °f fahrenheit")) {
    throw BadInput("give the temperatures in kelvin or Celsius, not in Fahrenheit");
  }
  const std::string heading = table.full_heading(pressure);
  const double hectopascals = has_unit(heading, "pa") ? 0.01 : has_unit(heading, "kpa") ? 10 : 1;
  const std::vector<double> values = read_measurements(table, temperature);
  const auto is_kelvin = [](double value) { return value >= kLeastKelvin; };
  const bool in_kelvin = std::count_if(values.begin(), values.end(), is_kelvin) >
                         std::count_if(values.begin(), values.end(),
                                       [](double value) { return value < kLeastKelvin; });
  Readings readings;
  for (size_t row = 0; row < table.rows(); ++row) {
    const std::pair site(table.number(row, latitude), table.number(row, longitude));
    if (!(std::abs(site.first) <= 90)) table.refuse(row, latitude, "a latitude in degrees");
    if (!(std::abs(site.second) <= 360)) table.refuse(row, longitude, "a longitude in degrees");
    const std::string_view typed = table.text(row, pressure);
    const bool at_surface = same_name(typed, "surface") || same_name(typed, "sfc");
    const double level = at_surface ? kSurfaceLevel : table.number(row, pressure) * hectopascals;
    if (!at_surface && !(level > 0 && level <= 1100)) {
      table.refuse(row, pressure, "a pressure of up to 1100 hPa, or \"surface\"");
    }
    if (std::isnan(values[row])) continue;
    if (is_kelvin(values[row]) != in_kelvin || values[row] < -150 || values[row] > kMostKelvin) {
      table.refuse(row, temperature, "a temperature in the unit of the others");
    }
    readings.months.add(table.month(row));
    readings.levels.add(level);
    readings.sites.add(site);
    readings.temperatures.push_back(static_cast<float>(values[row]));
    check_room(readings.months.size(), readings.levels.size(), readings.sites.size());
  }
  if (readings.temperatures.empty()) throw BadInput("holds no temperature");
  return readings;
}

}  // namespace

bool names_profiles(const Names& columns) {
  // Two of the three are enough, so that a misspelt heading is named as such.
  const auto count = [&](const char* words) { return find_titled(columns, words) ? 1 : 0; };
  return count(kLatitudeWords) + count(kLongitudeWords) + count("pressure plev") >= 2;
}

Dataset read_profiles(const DatedTable& table) {
  Readings readings = readings_of(table);
  ProfileLayout layout{readings.months.sort(), readings.levels.sort(), {}, {}};
  for (const auto& [latitude, longitude] : readings.sites.sort()) {
    layout.latitude.push_back(latitude);
    layout.longitude.push_back(longitude);
  }
  Dataset profiles = make_profiles(layout);
  const std::span<float> means = profiles.variable("temperature").span<float>();
  std::vector<uint32_t> counts(means.size());
  for (size_t i = 0; i < readings.temperatures.size(); ++i) {
    const size_t at =
        (readings.months.place(i) * readings.levels.size() + readings.levels.place(i)) *
            readings.sites.size() +
        readings.sites.place(i);
    if (counts[at] > 0 && table.has_only_years()) {
      throw BadInput("has several rows for a year, site and level, but no column named month");
    }
    const double before = counts[at] > 0 ? means[at] : 0;
    means[at] = static_cast<float>(before + (readings.temperatures[i] - before) / ++counts[at]);
  }
  return profiles;
}

}  // namespace mwcdr::published
