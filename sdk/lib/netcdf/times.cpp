// A file's time variables, with their bounds and calendars.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/netcdf.hpp>
#include <set>

namespace mwcdr {
namespace {

// How far a stamp may lie outside its bounds: some files end a month at its last observation.
constexpr double kBoundsSlack = 1.5 * kSecondsPerDay;
constexpr size_t kMostTimes = size_t{1} << 24;  // a swath of 400 days has 13 million scans

}  // namespace

std::vector<double> decode_cf_times(std::vector<double> values, const std::string& units,
                                    const std::string& calendar) {
  const CfClock clock(units, {calendar});
  for (double& value : values) value = clock.at(value).seconds;
  return values;
}

std::vector<TimeStep> NetcdfFile::time_steps(const std::string& variable,
                                             const std::string& units) const {
  for (const size_t length : shape(variable)) {
    if (length <= kMostTimes) continue;
    throw BadInput(fmt::format("{} is over the limit of {} times", variable, kMostTimes));
  }
  const CfCalendar calendar{text("calendar", variable), numbers("month_lengths", variable),
                            number("leap_year", variable), number("leap_month", variable)};
  const CfClock clock(units.empty() ? text("units", variable) : units, calendar);
  std::vector<TimeStep> steps;
  for (const double value : doubles(variable)) {
    const CfTime stamp = clock.at(value);
    steps.push_back({stamp.seconds, stamp.time_of_day});
  }
  const std::string bounds = find_near(variable, text("bounds", variable));
  if (bounds.empty() || shape(bounds).empty() || shape(bounds).back() != 2) return steps;
  const std::vector<double> edges = doubles(bounds);
  if (edges.size() != 2 * steps.size()) return steps;
  // They should share the units of the times, but xarray has given them their own.
  const bool own_units = text("units", bounds).find(" since ") != std::string::npos;
  const CfClock edge_clock = own_units ? CfClock(text("units", bounds), calendar) : clock;
  for (size_t i = 0; i < steps.size(); ++i) {
    TimeStep& step = steps[i];
    const auto [low, high] = std::minmax(edges[2 * i], edges[2 * i + 1]);
    const double start = edge_clock.at(low).seconds;
    const double end = edge_clock.at(high).seconds;
    if (!(start < end)) continue;
    if (step.time < start - kBoundsSlack || step.time > end + kBoundsSlack) {
      throw BadInput(fmt::format("{} has {}, outside its bounds of {} to {}", variable,
                                 format_time(step.time), format_time(start), format_time(end)));
    }
    step.start = start;
    step.end = end;
    // Inside, the stamp is safer: CDAT makes up bounds halfway between the firsts of the months.
    if (step.time > start + 1 && step.time < end - 1) continue;
    const CfTime middle = edge_clock.at((low + high) / 2);
    step.time = middle.seconds;
    step.time_of_day = middle.time_of_day;
  }
  return steps;
}

std::vector<double> NetcdfFile::times(const std::string& variable) const {
  std::vector<double> seconds;
  for (const TimeStep& step : time_steps(variable)) seconds.push_back(step.time);
  return seconds;
}

void require_one_step_each(std::span<const TimeStep> steps, int months) {
  std::set<int> periods;
  for (const TimeStep& step : steps) {
    if (periods.insert(month_of(step.time) / months).second) continue;
    throw BadInput(format_month(month_of(step.time)) +
                   " has several time steps, and must have one; take means, as with cdo " +
                   (months == 12 ? "yearmean" : "monmean"));
  }
}

}  // namespace mwcdr
