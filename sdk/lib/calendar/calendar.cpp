// Converts between seconds, dates, months and pentads, and formats and parses them.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <mwcdr/calendar.hpp>

namespace mwcdr {

double time_of(int year, int month, int day, double seconds) {
  const std::chrono::sys_days first = std::chrono::year(year) / month / 1;
  return (static_cast<double>(first.time_since_epoch().count()) + day - 1) * kSecondsPerDay +
         seconds;
}

bool is_valid_time(double time) { return time >= time_of(1, 1, 1) && time < time_of(10000, 1, 1); }

Date date_of(double time) {
  const double days = std::floor(time / kSecondsPerDay);
  const std::chrono::year_month_day date{
      std::chrono::sys_days(std::chrono::days(static_cast<int64_t>(days)))};
  const int year = static_cast<int>(date.year());
  return {year, static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day())),
          static_cast<int>(days - time_of(year, 1, 1) / kSecondsPerDay) + 1,
          time - days * kSecondsPerDay};
}

int month_of(double time) {
  const Date date = date_of(time);
  return month_number(date.year, date.month);
}

int pentad_of(double time) {
  const Date date = date_of(time);
  const bool after_leap_day = std::chrono::year(date.year).is_leap() && date.month > 2;
  return (date.day_of_year - (after_leap_day ? 2 : 1)) / 5;
}

double start_of_month(int month_number) {
  return time_of(month_number / 12, month_number % 12 + 1, 1);
}

std::string format_time(double time) {
  if (!is_valid_time(time)) return "unknown";
  const Date date = date_of(time);
  const int seconds = static_cast<int>(date.seconds);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", date.year, date.month, date.day,
                     seconds / 3600, seconds / 60 % 60, seconds % 60);
}

std::string format_month(int month_number, std::string_view separator) {
  return fmt::format("{:04}{}{:02}", month_number / 12, separator, month_number % 12 + 1);
}

std::optional<int> parse_month(std::string_view text) {
  if (text.size() < 6 || text.size() > 7) return std::nullopt;
  const auto whole = [](std::string_view digits) {
    int value = 0;
    const char* end = digits.data() + digits.size();
    return std::from_chars(digits.data(), end, value).ptr == end ? value : 0;
  };
  const bool separated = text[4] == '-' || text[4] == '/';
  const int year = whole(text.substr(0, 4));
  const int month = whole(text.substr(separated ? 5 : 4));
  if (year < 1 || month < 1 || month > 12 || (!separated && text.size() != 6)) return std::nullopt;
  return month_number(year, month);
}

std::string format_months(std::vector<int> months) {
  std::sort(months.begin(), months.end());
  std::string text;
  for (size_t first = 0, last = 0; first < months.size(); first = ++last) {
    while (last + 1 < months.size() && months[last + 1] <= months[last] + 1) ++last;
    text += (text.empty() ? "" : ", ") + format_month(months[first]);
    if (months[last] > months[first]) text += " to " + format_month(months[last]);
  }
  return text.empty() ? "no month" : text;
}

}  // namespace mwcdr
