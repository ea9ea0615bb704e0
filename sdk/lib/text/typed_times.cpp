// Turns a table's date and time of day into seconds since 1970.
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/typed_times.hpp>

namespace mwcdr {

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

}  // namespace mwcdr
