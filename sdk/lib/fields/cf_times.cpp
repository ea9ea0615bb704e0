// The times of a NetCDF field, and what its values are of them.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "cf_axes.hpp"

namespace mwcdr::cf {
namespace {

// Dates written as numbers, as in the `date` of ERA5's monthly means, and years; else "".
std::string implied_units(const NetcdfFile& file, const std::string& variable) {
  if (!is_one_of("u" + plain_text(file, "units", variable), "u u1 uyyyymmdd uyyyymm")) return {};
  const std::vector<double> values = file.doubles(variable);
  const auto all_within = [&](double low, double high) {
    return std::ranges::all_of(values, [&](double value) { return value >= low && value < high; });
  };
  if (all_within(18000101, 23000101)) return "day as %Y%m%d.%f";
  if (all_within(180001, 230001)) return "month as %Y%m.%f";
  return all_within(1800, 2300) ? "year" : "";
}

std::vector<TimeStep> steps_of(const NetcdfFile& file, const std::string& variable) {
  for (const size_t length : file.shape(variable)) {
    if (length <= kMostTimeSteps) continue;
    throw BadInput(
        fmt::format("its {} time steps are over the limit of {}", length, kMostTimeSteps));
  }
  std::vector<TimeStep> steps;
  try {
    steps = file.time_steps(variable, implied_units(file, variable));
  } catch (const BadInput& error) {
    throw BadInput(fmt::format("its time axis {}: {}", variable, error.what()));
  }
  const bool is_climatology = !file.text("climatology", variable).empty();
  for (TimeStep& step : steps) {
    // Climatologies are put in the year 0, which records cannot have. The year 4 has its days.
    if (is_climatology && step.time >= time_of(0, 1, 1) && step.time < time_of(1, 1, 1))
      step.time += time_of(4, 1, 1) - time_of(0, 1, 1);
    // Times in days have noise that could put midnight in the month before.
    step.time = std::round(step.time);
    step.time_of_day = std::fmod(std::round(step.time_of_day), kSecondsPerDay);
    if (!is_valid_time(step.time))
      throw BadInput(fmt::format("its time axis {} has a missing or impossible time", variable));
  }
  if (steps.empty()) throw BadInput(fmt::format("its time axis {} is empty", variable));
  return steps;
}

// "area: time: mean", "time: point time: mean", "time: maximum within days time: mean over days".
Statistic stated_statistic(const NetcdfFile& file, const std::string& variable,
                           const std::string& axis) {
  Statistic statistic = Statistic::kUnstated;
  bool of_time = false;
  for (const std::string& word : split(plain_text(file, "cell_methods", variable))) {
    if (word.ends_with(':')) {
      of_time |= word == "time:" || word == plain_name(axis) + ":";
    } else if (std::exchange(of_time, false)) {
      if (word != "point" && word != "mean") return Statistic::kOther;
      statistic = word == "mean" ? Statistic::kMean : Statistic::kInstant;
    }
  }
  return statistic;
}

}  // namespace

std::vector<TimeStep> read_times(const NetcdfFile& file, const Layout& layout) {
  if (layout.axes[kTime].variable.empty()) return {};
  std::vector<TimeStep> steps = steps_of(file, layout.axes[kTime].variable);
  if (layout.forecast_start.empty() ||
      !contains(plain_text(file, "units", layout.forecast_start), " since ")) {
    return steps;
  }
  const std::vector<double> starts = file.times(layout.forecast_start);
  if (starts.size() != 1 && starts.size() != steps.size()) return steps;
  for (size_t i = 0; i < steps.size(); ++i)
    steps[i].lead = std::fmax(steps[i].time - starts[i % starts.size()], 0);
  return steps;
}

void judge_times(const NetcdfFile& file, const Layout& layout, MapField& field) {
  const std::string& axis = layout.axes[kTime].variable;
  const auto all_on = [&](const auto& is_day) {
    return !field.times.empty() && std::ranges::all_of(field.times, [&](const TimeStep& step) {
      return step.time_of_day == 0 && std::isnan(step.start) && is_day(step.time);
    });
  };
  const bool on_firsts = all_on([](double time) { return date_of(time).day == 1; });
  const bool on_lasts = all_on([](double time) { return date_of(time + kSecondsPerDay).day == 1; });
  const std::string bounds = on_firsts ? file.text("bounds", axis) : "";
  if (!bounds.empty() && file.find_near(axis, bounds).empty()) {
    field.doubt = fmt::format(
        "it lacks the time bounds {}, so each month is taken to start at its time. If that is its "
        "end, as in CESM, the months are one late",
        bounds);
  }
  field.statistic = stated_statistic(file, field.name, axis);
  if (field.statistic != Statistic::kUnstated) return;
  const std::string from_grib = plain_text(file, "GRIB_stepType", field.name);
  if (from_grib.starts_with("avg")) field.statistic = Statistic::kMean;
  if (from_grib != "instant") return;
  if (field.times.size() > 1 && (on_firsts || on_lasts)) {  // xarray's means keep the attribute
    field.assumption =
        field.name + " is labelled instant, but is taken for monthly means by its times";
  } else {
    field.statistic = Statistic::kInstant;
  }
}

}  // namespace mwcdr::cf
