// Reads each satellite's months and injected errors, and chooses the missions to simulate.
#include "fleet.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/text.hpp>

#include "faults.hpp"
#include "orbit_history.hpp"
#include "vary.hpp"

namespace mwcdr::simulate {
namespace {

using ErrorsByPlatform = std::map<std::string, InjectedErrors>;

std::vector<std::pair<int, int>> read_periods(const Table& table, size_t row) {
  std::vector<std::pair<int, int>> periods;
  if (!table.find("months")) return periods;
  for (const std::string& period : split(table.text(row, "months"))) {
    const Names ends = split(period, "/");
    const auto first = ends.size() == 2 ? parse_month(ends[0]) : std::nullopt;
    const auto last = ends.size() == 2 ? parse_month(ends[1]) : std::nullopt;
    if (!first || !last || *last < *first) {
      throw BadInput(fmt::format("{}: \"{}\" is not a period such as 1979-07/1983-04",
                                 table.where(row), period));
    }
    periods.emplace_back(*first, *last);
  }
  return periods;
}

ErrorsByPlatform read_errors(const Context& context, const std::string& path) {
  const Table table = Table::read_with(
      path,
      {"platform", "months offset_k target_factor roll_deg view_offset_k decay_km_per_year", true});
  PlatformColumn platforms;
  ErrorsByPlatform errors;
  for (size_t row = 0; row < table.rows(); ++row) {
    const auto number = [&](const char* column, double limit) {
      return table.has(row, column) ? table.number_within(row, column, -limit, limit) : 0;
    };
    const InjectedErrors own{read_periods(table, row),    number("offset_k", 20),
                             number("target_factor", 1),  number("roll_deg", 3),
                             number("view_offset_k", 10), number("decay_km_per_year", 50)};
    if (!errors.emplace(platforms.listed(context, table, row), own).second) {
      throw BadInput(table.where(row) + ": an earlier row has this platform too");
    }
  }
  return errors;
}

// Every plugin folder's rows, the first having the last word; or those of `own` alone.
ErrorsByPlatform all_errors(const Context& context, const std::string& own) {
  ErrorsByPlatform all;
  for (const DataFile& file : context.find_all_data(own.empty() ? "simulate/flaws.csv" : own)) {
    const ErrorsByPlatform& rows = context.table(
        file.path, [&](const std::string& path) { return read_errors(context, path); });
    all.insert(rows.begin(), rows.end());
  }
  return all;
}

Names chosen_instruments(const Context& context, const std::string& platform) {
  const Names wanted = split(upper(context.text("instrument")), ", ");
  Names carried = split(upper(platform_fact(context, platform, "instruments")));
  if (wanted.empty() && !carried.empty()) carried.resize(1);
  if (wanted.empty() || wanted == Names{"ALL"}) return carried;
  std::erase_if(carried, [&](const std::string& name) {
    return std::count(wanted.begin(), wanted.end(), name) == 0;
  });
  return carried;
}

// Adds the part of a month in which a satellite's service begins or ends, if that is next to one
// of its periods.
void add_part_months(const std::vector<Period>& service,
                     std::vector<std::pair<int, int>>& periods) {
  for (auto& [first, last] : periods) {
    for (const Period& spell : service) {
      if (month_of(spell.start) == first - 1) --first;
      if (std::isfinite(spell.end) && month_of(spell.end - 1) == last + 1) ++last;
    }
  }
}

std::vector<int> months_flown(const Context& context, const std::string& platform,
                              const std::vector<std::pair<int, int>>& periods,
                              std::pair<int, int> within) {
  const OrbitHistory history(context, platform);
  const auto [from, to] = within;
  std::vector<int> months;
  for (int month = std::max(from, history.first_month());
       month <= std::min(to, history.last_month()); ++month) {
    const auto holds = [&](std::pair<int, int> period) {
      return month >= period.first && month <= period.second;
    };
    if (periods.empty() || std::any_of(periods.begin(), periods.end(), holds))
      months.push_back(month);
  }
  return months;
}

}  // namespace

std::array<double, 2> two_numbers(const Settings& value) {
  const std::vector<double> numbers = value.numbers();
  if (numbers.size() != 2)
    throw BadInput(value.where() + ": " + value.key() + " needs two numbers");
  return {numbers[0], numbers[1]};
}

// A tilt, a droop at both ends and a ripple, all zero in the middle of the scan.
double InjectedErrors::at_view(const Instrument& instrument, int view) const {
  const double across = instrument.scan_angle(view) / instrument.scan_angle(instrument.views - 1);
  return view_offset * (across - 0.5 * std::pow(across, 4) + 0.2 * std::sin(9 * across));
}

InjectedErrors injected_errors(const Context& context, const std::string& platform) {
  InjectedErrors errors;
  if (!context.flag("perfect")) {
    errors = all_errors(context, context.text("flaws"))[platform];
    if (context.flag("vary")) draw_flaws(context, platform, errors);
  }
  if (!context.text("roll").empty()) errors.roll = context.number("roll");
  if (!context.text("decay").empty()) errors.decay = context.number("decay");
  return errors;
}

std::pair<int, int> chosen_period(const Context& context) {
  const auto month = [&](const char* option) {
    if (const std::optional<int> parsed = parse_month(context.text(option))) return *parsed;
    throw UsageError(fmt::format("{} needs a month, such as 2005-06", option));
  };
  const std::pair period = {month("from"), month("to")};
  if (period.second < period.first) throw UsageError("to is before from");
  return period;
}

std::map<std::string, double> footprint_limits(const Context& context) {
  std::map<std::string, double> limits;
  for (const std::string& entry : split(upper(context.text("footprints")), "+, ")) {
    const size_t colon = entry.find(':');
    const std::string instrument = colon == std::string::npos ? "" : entry.substr(0, colon);
    const double count = parse_number(entry.substr(colon + 1)).value_or(0);
    if (count < 1000 ||
        !(instrument.empty() || context.has_data("instruments/" + instrument + ".toml"))) {
      throw UsageError(
          fmt::format("footprints needs a number from 1000 up, alone or after a known "
                      "instrument as in MSU:20000, not \"{}\"",
                      entry));
    }
    limits[instrument] = count;
  }
  return limits;
}

std::vector<Mission> chosen_missions(const Context& context) {
  Names platforms = split(context.text("satellites"), ", ");
  const bool named = !platforms.empty();
  ErrorsByPlatform errors = all_errors(context, context.text("flaws"));
  for (std::string& platform : platforms) platform = platform_name(context, platform);
  for (const auto& row : errors) {
    if (!named) platforms.push_back(row.first);
  }
  std::sort(platforms.begin(), platforms.end());
  platforms.erase(std::unique(platforms.begin(), platforms.end()), platforms.end());

  std::vector<Mission> missions;
  for (const std::string& platform : platforms) {
    std::vector<std::pair<int, int>>& periods = errors[platform].periods;
    if (context.text("flaws").empty()) {
      if (named) periods.clear();  // it flies whenever its orbit is known
      add_part_months(service_of(context, platform), periods);
    }
    const std::vector<int> months =
        months_flown(context, platform, periods, chosen_period(context));
    const Names instruments = chosen_instruments(context, platform);
    if (named && months.empty()) {
      const OrbitHistory history(context, platform);
      throw UsageError(
          fmt::format("{} does not fly in that period; its orbit is known from {} to {}", platform,
                      format_month(history.first_month()), format_month(history.last_month())));
    }
    if (named && instruments.empty()) {
      throw UsageError(fmt::format("{} carries no such instrument, only: {}", platform,
                                   platform_fact(context, platform, "instruments")));
    }
    for (const std::string& instrument : instruments) {
      if (!months.empty()) missions.push_back({platform, instrument, months});
    }
  }
  if (missions.empty())
    throw UsageError("no satellite with such an instrument flies in that period");
  std::stable_sort(missions.begin(), missions.end(),
                   [](const Mission& a, const Mission& b) { return a.months[0] < b.months[0]; });
  return missions;
}

std::vector<Mission> usual_missions(const Context& context) {
  std::vector<Mission> missions;
  for (const auto& [platform, errors] : all_errors(context, "")) {
    const Names carried = split(upper(platform_fact(context, platform, "instruments")));
    if (carried.empty()) continue;
    missions.push_back(
        {platform, carried[0],
         months_flown(context, platform, errors.periods, {0, month_number(9999, 12)})});
  }
  return missions;
}

}  // namespace mwcdr::simulate
