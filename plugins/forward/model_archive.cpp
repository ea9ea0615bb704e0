#include "model_archive.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::forward {
namespace {

template <class Action>
void naming_the_file(const std::string& path, const Action& action) {
  try {
    action();
  } catch (const BadInput& error) {
    const std::string cause = error.what();
    throw Error(cause.starts_with(path) ? cause : path + ": " + cause);
  }
}

// Catches a wrong unit, which would otherwise leave the field unused with no word said.
void check_range(const ModelVariable& variable, const std::vector<float>& map) {
  constexpr std::array<std::array<float, 2>, kQuantities> kRanges = {{{100, 400},
                                                                      {-0.001F, 0.1F},
                                                                      {250, 1200},
                                                                      {100, 400},
                                                                      {100, 400},
                                                                      {-0.01F, 1.01F},
                                                                      {-0.01F, 1.01F},
                                                                      {0, 60}}};
  const auto [low, high] = kRanges[variable.quantity];
  size_t wrong = 0;
  float example = 0;
  for (const float value : map) {
    const bool is_fill = std::abs(value) > 1e10F || value <= -99;
    if (is_fill || !(value < low || value > high)) continue;
    example = value;
    ++wrong;
  }
  if (wrong * 100 <= map.size()) return;
  throw BadInput(
      fmt::format("{} has values such as {:g} once converted, outside {:g} to {:g}; are its "
                  "units right?",
                  variable.name, example, low, high));
}

}  // namespace

void ModelArchive::add(const std::string& path) {
  naming_the_file(path, [&] {
    const NetcdfFile file(path);
    for (const ModelVariable& variable : find_model_variables(context_, file)) {
      const Source& source = sources_[variable.quantity].emplace_back(
          Source{path, variable, read_times(file, variable)});
      if (variable.quantity != kTemperature) continue;
      if (source.times.empty()) throw BadInput(variable.name + " has no time");
      for (const double time : source.times) months_[month_of(time)].push_back(time);
      for (const double pressure : read_pressures(context_, file, variable))
        top_ = std::min(top_, pressure);
      const ModelGrid own{read_coordinate(file, variable, kLatitudeAxis),
                          read_coordinate(file, variable, kLongitudeAxis)};
      if (grid_.size() == 0) grid_ = own;
      if (own.size() != grid_.size()) {
        throw BadInput(variable.name + " is not on the same grid as in " +
                       sources_[kTemperature][0].path);
      }
    }
  });
}

void ModelArchive::complete(bool assume_surface) {
  const auto refuse = [&](Quantity quantity, const char* advice) {
    throw Error(
        fmt::format("no input has the {}{}", describe_quantity(context_, quantity), advice));
  };
  const bool has_surface_temperature = has(kSkinTemperature) || has(kSurfaceAirTemperature);
  if (!has(kTemperature)) refuse(kTemperature, "");
  if (!assume_surface) {
    constexpr const char* kAdvice = "; add it, or have it estimated with --assume-surface";
    if (!has(kSurfacePressure)) refuse(kSurfacePressure, kAdvice);
    if (!has_surface_temperature) refuse(kSkinTemperature, kAdvice);
  }
  for (auto& [month, times] : months_) {
    std::sort(times.begin(), times.end());
    times.erase(std::unique(times.begin(), times.end()), times.end());
  }
  if (!has(kSurfacePressure))
    defaults_[kSurfacePressure] = default_surface_pressure(context_, grid_);
  if (!has(kLandFraction)) defaults_[kLandFraction] = default_land_fraction(context_, grid_);

  const std::pair<bool, std::string> gaps[] = {
      {!has(kHumidity), "no humidity: assumed 70 % at the surface, with a scale height of 1.5 km"},
      {!has(kSurfacePressure), "no surface pressure: assumed from the built-in terrain"},
      {!has_surface_temperature,
       "no surface temperature: assumed from the lowest level at 6.5 K/km"},
      {has_surface_temperature && !has(kSkinTemperature),
       "no skin temperature: assumed that at 2 m"},
      {!has(kLandFraction), "no land fraction: assumed the built-in mask"},
      {!has(kSeaIceFraction), "no sea ice: assumed open water"},
      {!has(kWindSpeed), "no wind speed: assumed 7 m/s"},
      {top_ > 10.5, fmt::format("no level above {:g} hPa: assumed a constant temperature, which "
                                "spoils the upper layers",
                                top_)}};
  for (const auto& [applies, text] : gaps) {
    if (!applies) continue;
    assumptions_.push_back(text);
    context_.note(text);
  }
}

std::string ModelArchive::assumptions() const { return join(assumptions_, "; "); }

std::vector<ModelArchive::Pick> ModelArchive::pick(Quantity quantity, double time) const {
  const double start = start_of_month(month_of(time));
  const double end = start_of_month(month_of(time) + 1);
  constexpr double kTimeless = 1e100;
  std::vector<Pick> picks;
  double nearest = kTimeless;
  for (const Source& source : sources_[quantity]) {
    for (size_t i = 0; i < std::max<size_t>(source.times.size(), 1); ++i) {
      double distance = source.times.empty() ? kTimeless : std::abs(source.times[i] - time);
      if (distance < kTimeless && quantity != kLandFraction &&
          (source.times[i] < start || source.times[i] >= end)) {
        continue;
      }
      if (distance < kTimeless && source.times[i] > time) distance += 0.5;  // settles a tie
      if (distance < nearest) picks.clear();
      if (distance <= nearest) picks.push_back({&source, i});
      nearest = std::min(nearest, distance);
    }
  }
  if (picks.empty() && has(quantity)) {
    throw Error(fmt::format("no input has the {} for {}", describe_quantity(context_, quantity),
                            format_month(month_of(time))));
  }
  if (quantity == kLandFraction && !picks.empty()) picks.resize(1);  // many downloads repeat it
  return picks;
}

void ModelArchive::load(const Pick& pick, double time, ModelState& state) const {
  const ModelVariable& variable = pick.source->variable;
  const NetcdfFile file(pick.source->path);
  std::vector<std::vector<float>> maps =
      read_maps(context_, file, variable, pick.time_index, grid_);
  const auto place = [&](std::vector<float>& map, std::vector<float>& slot) {
    if (!slot.empty()) {
      throw BadInput(fmt::format("{} at {} is given twice among the inputs", variable.name,
                                 format_time(time)));
    }
    check_range(variable, map);
    slot = std::move(map);
  };
  if (variable.axis[kLevelAxis] < 0) return place(maps[0], state.surface[variable.quantity]);
  const std::vector<double> pressures = read_pressures(context_, file, variable);
  for (size_t i = 0; i < maps.size(); ++i) {
    // Rounded, since files give the same level in Pa and in hPa, or with noise in its last digits.
    ModelState::Level& level =
        state.levels[static_cast<float>(std::round(pressures[i] * 1e4) / 1e4)];
    place(maps[i], variable.quantity == kTemperature ? level.temperature : level.humidity);
  }
}

ModelState ModelArchive::read(double time) const {
  ModelState state{.levels = {}, .surface = defaults_};
  for (int quantity = 0; quantity < kQuantities; ++quantity) {
    for (const Pick& picked : pick(static_cast<Quantity>(quantity), time)) {
      naming_the_file(picked.source->path, [&] { load(picked, time, state); });
    }
  }
  for (const auto& [pressure, level] : state.levels) {
    if (!level.temperature.empty() && pressure < top_ * 1.01 + 1e-4) return state;
  }
  throw Error(fmt::format("the temperature at {} lacks the level {:g} hPa, which other times have",
                          format_time(time), top_));
}

}  // namespace mwcdr::forward
