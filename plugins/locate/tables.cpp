#include "tables.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::orbit {

Period read_moment(const Table& table, size_t row, std::string_view column) {
  const TypedDate date = table.date(row, column);
  const std::optional<double> seconds = typed_time_of_day(table.text(row, column));
  const double midnight = time_of(date.year, date.month, date.day);
  const double time = midnight + seconds.value_or(0);
  if (date.year < 1957 || date_of(midnight).day != date.day || std::isnan(time)) {
    table.refuse(row, column, "like 2011-06-21 or 2011-06-21T20:50:36Z");
  }
  return {time, time + (seconds ? 0 : kSecondsPerDay)};
}

std::string describe_lost_sets(const ElementFile& file) {
  if (file.damaged + file.contradicted == 0) return {};
  return fmt::format("element sets left out: {} damaged, {} contradicted by those around them",
                     file.damaged, file.contradicted);
}

std::span<const Elements> elements_of(const Context& context, const std::string& path,
                                      const std::string& platform) {
  const ElementFile& file = context.table(path, [](const std::string& found) {
    ElementFile parsed = parse_elements(read_file_up_to(found, kMostElementBytes));
    if (parsed.satellites.empty()) throw BadInput("it holds no whole two-line element set");
    return parsed;
  });
  if (const std::string lost = describe_lost_sets(file); !lost.empty())
    context.warn(path + ": " + lost);
  const double number = parse_number(platform_fact(context, platform, "norad_id")).value_or(-1);
  const auto sets = file.satellites.find(static_cast<int>(number));
  return sets == file.satellites.end() ? std::span<const Elements>() : sets->second;
}

}  // namespace mwcdr::orbit
