#include "tables.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::orbit {
namespace {

// NaN for a piece that is no number.
std::vector<double> numbers_between(std::string_view text, std::string_view separators) {
  std::vector<double> numbers;
  for (const std::string& piece : split(text, separators)) {
    numbers.push_back(parse_number(piece).value_or(kMissing));
  }
  return numbers;
}

// Only with the year first: 01/02/2003 can be read in two ways.
double day_start(std::string_view text) {
  const std::vector<double> date = numbers_between(text, "-/.");
  if (date.size() != 3 || !(date[0] >= 1957 && date[0] < 2200 && date[1] >= 1 && date[1] <= 12 &&
                            date[2] >= 1 && date[2] <= 31)) {
    return kMissing;
  }
  const auto day = static_cast<int>(date[2]);
  const double time = time_of(static_cast<int>(date[0]), static_cast<int>(date[1]), day);
  return date_of(time).day == day ? time : kMissing;
}

double clock_seconds(std::string_view text) {
  std::vector<double> clock = numbers_between(text, ":");
  if (clock.size() == 2) clock.push_back(0);
  if (clock.size() != 3 || !(clock[0] <= 24 && clock[1] < 60 && clock[2] < 61)) return kMissing;
  return clock[0] * 3600 + clock[1] * 60 + clock[2];
}

double seconds_into_utc_day(std::string_view text) {
  for (const std::string_view zone : {"Z", "UTC"}) {
    if (text.ends_with(zone)) text.remove_suffix(zone.size());
  }
  const size_t sign = text.find_first_of("+-");
  if (sign == std::string_view::npos) return clock_seconds(text);
  return clock_seconds(text.substr(0, sign)) -
         (text[sign] == '+' ? 1 : -1) * clock_seconds(text.substr(sign + 1));
}

}  // namespace

Period read_moment(const Table& table, size_t row, std::string_view column) {
  const std::string text = upper(table.text(row, column));
  const size_t gap = text.find_first_of("T ");
  const bool whole_day = gap == std::string::npos;
  const double time =
      day_start(text.substr(0, gap)) + (whole_day ? 0 : seconds_into_utc_day(text.substr(gap + 1)));
  if (!is_valid_time(time)) {
    throw BadInput(fmt::format("{}: write the {} \"{}\" like 2011-06-21 or 2011-06-21T20:50:36Z",
                               table.where(row), column, table.text(row, column)));
  }
  return {time, time + (whole_day ? kSecondsPerDay : 0)};
}

std::string read_platform(const Context& context, const Table& table, size_t row) {
  const std::string& typed = table.text(row, "platform");
  std::string platform = platform_with(context, "platform", typed);
  if (platform.empty()) {
    throw BadInput(fmt::format("{}: the platform \"{}\" is not known", table.where(row), typed));
  }
  return platform;
}

std::string describe_lost_sets(const ElementFile& file) {
  if (file.damaged + file.contradicted == 0) return {};
  return fmt::format("element sets left out: {} damaged, {} contradicted by those around them",
                     file.damaged, file.contradicted);
}

std::span<const Elements> elements_of(const Context& context, const std::string& path,
                                      const std::string& platform) {
  const ElementFile& file = context.table(path, [](const std::string& found) {
    ElementFile parsed = parse_elements(read_file(found));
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
