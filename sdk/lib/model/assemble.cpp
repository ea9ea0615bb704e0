// Puts the atmosphere of one time together from the files of the archive.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/model/archive.hpp>

namespace mwcdr::model {
namespace {

constexpr float kUpperAir = 300;  // hPa; above the highest ground

std::vector<std::vector<float>> read_step(const Context& context, const SourceStep& step,
                                          const ModelGrid& grid) try {
  return step.source->read(context, step.index, grid);
} catch (const BadInput& error) {
  throw Error(step.source->file() + ": " + error.what());
}

size_t count_present(const std::vector<float>& map) {
  return std::ranges::count_if(map, [](float value) { return !std::isnan(value); });
}

// But for packing.
bool same_values(const std::vector<float>& first, const std::vector<float>& second) {
  return std::ranges::equal(first, second, [](float a, float b) {
    return !(std::abs(a - b) > 1e-4F * (1 + std::abs(a)));
  });
}

std::set<float> levels_with_values(const ModelState& state) {
  std::set<float> pressures;
  for (const auto& [pressure, level] : state.levels) {
    if (count_present(level.maps[kTemperature]) > 0) pressures.insert(pressure);
  }
  return pressures;
}

[[noreturn]] void refuse_levels(const Moment& first, const std::set<float>& its,
                                const Moment& later, const std::set<float>& others) {
  std::vector<float> differing;
  std::ranges::set_symmetric_difference(its, others, std::back_inserter(differing));
  const bool lost = its.contains(differing.front());
  const Moment& lacking = lost ? later : first;
  const Moment& having = lost ? first : later;
  throw Error(fmt::format(
      "{} at {} lacks the level {:g} hPa, which {} has at {}. A change of levels makes a false "
      "step, so select the same ones throughout",
      lacking.source().name(), format_time(lacking.step.time), differing.front(),
      having.source().name(), format_time(having.step.time)));
}

void accumulate(std::vector<float>& mean, const std::vector<float>& map, float count) {
  for (size_t i = 0; i < std::min(mean.size(), map.size()); ++i)
    mean[i] += (map[i] - mean[i]) / count;
}

}  // namespace

float ModelArchive::nominal_pressure(const Levels& levels, size_t level) const {
  if (levels.kind == LevelKind::kNumbered) {
    const auto known = numbered_levels_.find(levels.values[level]);
    if (known != numbered_levels_.end()) return known->second;
    throw Error(fmt::format("no input has the pressure of model level {:g}", levels.values[level]));
  }
  const double pressure = levels.kind == LevelKind::kHybrid
                              ? levels.a[level] + levels.b[level] * kStandardPressure
                              : levels.values[level];
  // To five digits, since files give a level in Pa and in hPa, or with noise in its last digits.
  const double unit = std::pow(10, std::floor(std::log10(std::max(pressure, 1e-20))) - 4);
  return static_cast<float>(std::round(pressure / unit) * unit);
}

std::set<float> ModelArchive::levels_at(const Moment& moment) const {
  std::set<float> pressures;
  for (const auto& [source, index] : moment.parts) {
    const MapField& field = source->field();
    if (field.levels.kind != moment.source().field().levels.kind) {
      throw Error(fmt::format("{} is on {}, and {} on {}; leave one out", source->name(),
                              field.levels.text(), moment.source().name(),
                              moment.source().field().levels.text()));
    }
    for (size_t level = 0; level < field.levels.size(); ++level) {
      if (field.holds(index, level)) pressures.insert(nominal_pressure(field.levels, level));
    }
  }
  return pressures;
}

void ModelArchive::settle_levels() {
  const Moment& first = *months_.begin()->second.moments.front();
  const std::vector<const Moment*> pressures = moments_for(kPressure, first);
  for (const SourceStep& step :
       pressures.empty() ? std::vector<SourceStep>() : pressures[0]->parts) {
    const std::vector<std::vector<float>> maps = read_step(context_, step, grid_);
    for (size_t level = 0; level < maps.size(); ++level) {
      double sum = 0;
      for (const float value : maps[level]) sum += std::isnan(value) ? 0 : value;
      if (sum <= 0) continue;
      numbered_levels_[step.source->field().levels.values[level]] =
          static_cast<float>(sum / static_cast<double>(count_present(maps[level])));
    }
  }
  for (const Quantity quantity : {kTemperature, kHumidity}) {
    const Moment* model = nullptr;
    std::set<float> usual;
    for (const auto& [time, moment] : timelines_[quantity].moments()) {
      if (!months_.contains(month_of(time))) continue;
      const std::set<float> levels = levels_at(moment);
      if (model == nullptr) model = &moment, usual = levels;
      if (levels != usual) refuse_levels(*model, usual, moment, levels);
    }
  }
  ModelState state;
  load(kTemperature, first, state);
  levels_ = levels_with_values(state);
}

std::vector<const Moment*> ModelArchive::moments_for(Quantity quantity,
                                                     const Moment& moment) const {
  if (quantity == kTemperature) return {&moment};
  const Timeline& timeline = timelines_[quantity];
  if (timeline.empty()) return {};
  const double time = moment.step.time;
  if (quantity == kLandFraction && !timeline.moments().empty()) {  // any time will do
    const auto later = timeline.moments().upper_bound(time);
    return {&(later == timeline.moments().begin() ? later : std::prev(later))->second};
  }
  const MonthSample other = timeline.sample(month_of(time));
  if (!other.moments.empty()) return partners(moment, months_.at(month_of(time)), other);
  return timeline.timeless().parts.empty() ? other.moments : std::vector{&timeline.timeless()};
}

void ModelArchive::load(Quantity quantity, const Moment& moment, ModelState& state) const {
  for (const SourceStep& step : moment.parts) {
    const MapField& field = step.source->field();
    std::vector<std::vector<float>> maps = read_step(context_, step, grid_);
    for (size_t i = 0; i < maps.size(); ++i) {
      if (is_on_levels(quantity) && !field.holds(step.index, i)) continue;
      std::vector<float>& slot =
          is_on_levels(quantity)
              ? state.level(nominal_pressure(field.levels, i), field.levels, i).maps[quantity]
              : state.surface[quantity];
      // CMIP's files of model levels each repeat the surface pressure.
      if (!slot.empty() && (is_on_levels(quantity) || !same_values(slot, maps[i]))) {
        throw Error(fmt::format("{} at {} is given twice, also as {}", step.source->name(),
                                format_time(moment.step.time), moment.source().name()));
      }
      slot = std::move(maps[i]);
    }
    if (quantity == kLandFraction) return;  // many downloads repeat it
  }
}

ModelState ModelArchive::assemble(const Moment& moment) const {
  ModelState state{.levels = {}, .surface = defaults_};
  for (int index = 0; index < kQuantities; ++index) {
    const auto quantity = static_cast<Quantity>(index);
    float count = 0;
    for (const Moment* partner : moments_for(quantity, moment)) {
      context_.stop_if_cancelled();
      ModelState further;
      load(quantity, *partner, ++count == 1 ? state : further);
      accumulate(state.surface[quantity], further.surface[quantity], count);
      for (const auto& [pressure, level] : further.levels)
        accumulate(state.levels[pressure].maps[quantity], level.maps[quantity], count);
    }
  }
  return state;
}

ModelState ModelArchive::read(const Moment& moment) const {
  ModelState state = assemble(moment);
  // Joining files with different levels fills those that one of them lacks with missing values.
  const std::set<float> levels = levels_with_values(state);
  if (levels.empty()) {
    throw Error(fmt::format("{} has no values at {}", moment.source().name(),
                            format_time(moment.step.time)));
  }
  float ground = 0;  // near which a level may come and go with the weather
  for (const float pressure : state.surface[kSurfacePressure])
    ground = std::fmax(ground, 0.9F * pressure);
  const auto aloft = [&](const std::set<float>& all) {
    return std::set<float>(all.begin(), all.lower_bound(ground));
  };
  if (aloft(levels) != aloft(levels_))
    refuse_levels(*months_.begin()->second.moments.front(), aloft(levels_), moment, aloft(levels));
  for (const float pressure : levels) {
    if (pressure <= kUpperAir &&
        count_present(state.levels.at(pressure).maps[kTemperature]) < grid_.size())
      context_.warn(moment.source().name() + " has gaps in the upper air, which are interpolated");
  }
  return state;
}

}  // namespace mwcdr::model
