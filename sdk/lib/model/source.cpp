// One field of one model file, read a step at a time and checked against what it can be.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/files.hpp>
#include <mwcdr/model/source.hpp>

namespace mwcdr::model {
namespace {

constexpr double kThermosphere = 0.002;  // hPa; no channel sees it, and it can be very hot
constexpr double kSamePlace = 0.005;     // degrees

// For each point of `wanted`, its place in `present`.
std::vector<size_t> match_points(const std::vector<double>& wanted,
                                 const std::vector<double>& present, const std::string& name) {
  std::vector<size_t> places;
  for (const double degrees : wanted) {
    const auto same = [&](double other) {
      return std::abs(std::remainder(other - degrees, 360)) < kSamePlace;
    };
    const bool in_step = places.size() < present.size() && same(present[places.size()]);
    places.push_back(in_step ? places.size()
                             : std::ranges::find_if(present, same) - present.begin());
    if (places.back() == present.size()) {
      throw BadInput(name +
                     " is not on the grid of the air temperature; regrid it, as with cdo remapbil");
    }
  }
  return places;
}

bool is_undeclared_fill(float stored) { return std::abs(stored) > 1e10F || stored <= -999; }

bool is_in_thermosphere(const Levels& levels, size_t level) {
  if (levels.kind == LevelKind::kHybrid)
    return levels.b[level] == 0 && levels.a[level] < kThermosphere;
  return levels.kind == LevelKind::kPressure && levels.values[level] < kThermosphere;
}

}  // namespace

ModelSource::ModelSource(std::string file, ModelField found, UnitConversion unit)
    : file_(std::move(file)), found_(std::move(found)), unit_(unit) {
  const std::vector<TimeStep>& times = field().times;
  for (size_t i = 1; i < times.size(); ++i) {
    const double days = std::abs(std::floor(times[i].time / kSecondsPerDay) -
                                 std::floor(times[i - 1].time / kSecondsPerDay));
    is_series_ |= days > 0 && days < 20;
  }
}

ModelSource::Values ModelSource::screened(const std::string& path, size_t step) const {
  const QuantityFacts& facts = kQuantityFacts[found_.quantity];
  const size_t levels = is_on_levels(found_.quantity) ? field().levels.size() : 1;
  Values values{field().read(path, {step, 1, found_.level, levels})};
  const bool logarithm = is_logarithm(field());
  for (size_t level = 0; level < levels; ++level) {
    const bool counts = !is_in_thermosphere(field().levels, level);
    for (float& value : std::span(values.all).subspan(level * field().points(), field().points())) {
      if (std::isnan(value) || is_undeclared_fill(value)) {
        value = kMissing;
        continue;
      }
      values.highest_stored = std::max(values.highest_stored, value);
      value = static_cast<float>(unit_(logarithm ? std::exp(value) : value));
      ++values.present;
      if (value >= facts.low && value <= facts.high) continue;
      if (counts && value > -99) values.example = value, ++values.impossible;
      value = kMissing;
    }
  }
  return values;
}

void ModelSource::check_unit(const std::string& path, size_t step, const Values& values) const {
  const QuantityFacts& facts = kQuantityFacts[found_.quantity];
  // Fractions labelled %, or kg/kg labelled g/kg, are all possible values, but far too small.
  const bool reaches_low_air = !is_on_levels(found_.quantity) ||
                               field().levels.kind != LevelKind::kPressure ||
                               std::ranges::max(field().levels.values) >= 700;
  const auto is_too_small = [&](const Values& some) {
    return some.highest_stored > facts.usually_reached && some.highest_stored <= facts.high;
  };
  const bool suspect =
      facts.usually_reached > 0 && unit_.factor < 0.02 && reaches_low_air && is_too_small(values);
  if (values.seem_right() && !suspect) return;
  // The unit holds for the whole file, so a sound step elsewhere clears it.
  const size_t steps = field().times.size();
  for (const size_t other : {size_t{0}, steps / 2, steps - 1}) {
    if (other == step || other >= steps || 2 * values.impossible > values.present) continue;
    const Values others = screened(path, other);
    if (suspect ? others.highest_stored > facts.high : others.present > 0 && others.seem_right())
      return;
  }
  if (suspect) {
    throw BadInput(fmt::format("{} is labelled \"{}\", but reaches only {:g}; are its units right?",
                               field().name, field().units, values.highest_stored));
  }
  throw BadInput(fmt::format(
      "{} has values such as {:g} once converted, outside {:g} to {:g}; are its units right?",
      field().name, values.example, facts.low, facts.high));
}

std::vector<std::vector<float>> ModelSource::read(const Context& context, size_t step,
                                                  const ModelGrid& grid) const {
  const std::vector<size_t> rows = match_points(grid.latitude, field().latitude, field().name);
  const std::vector<size_t> columns = match_points(grid.longitude, field().longitude, field().name);
  const PlainFile plain(context, file_);
  const Values values = screened(plain.path(), step);
  if (values.present == 0 && found_.quantity < kLandFraction) field().blame_valid_range();
  check_unit(plain.path(), step, values);
  if (values.impossible > 0) {
    const QuantityFacts& facts = kQuantityFacts[found_.quantity];
    context.warn(
        fmt::format("{}: {} has impossible values, outside {:g} to {:g}, which are passed over",
                    file_, field().name, facts.low, facts.high));
  }
  std::vector<std::vector<float>> maps(values.all.size() / field().points());
  for (size_t level = 0; level < maps.size(); ++level) {
    maps[level].reserve(grid.size());
    for (const size_t row : rows) {
      const float* first = &values.all[level * field().points() + row * field().longitude.size()];
      for (const size_t column : columns) maps[level].push_back(first[column]);
    }
  }
  return maps;
}

}  // namespace mwcdr::model
