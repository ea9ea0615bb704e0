// UTC dates. A time is seconds since 1970-01-01 without leap seconds; a month number is
// year * 12 + (month - 1), so that consecutive months differ by one.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mwcdr {

inline constexpr double kSecondsPerHour = 3600;
inline constexpr double kSecondsPerDay = 86400;
inline constexpr int kMinutesPerDay = 1440;
inline constexpr double kDaysPerYear = 365.25;  // Julian
inline constexpr double kMonthsPerDecade = 120;

struct Date {
  int year;
  int month;        // 1 to 12
  int day;          // 1 to 31
  int day_of_year;  // from 1
  double seconds;   // since midnight
};

// A day past the end of the month runs on, so (year, 1, day of year) works too.
double time_of(int year, int month, int day, double seconds = 0);
// True for the years 1 to 9999, and false for NaN. The functions below need such a time.
bool is_valid_time(double time);
Date date_of(double time);
int month_of(double time);
// The pentad of the year, 0 to 72; 29 February joins the pentad that holds 1 March.
int pentad_of(double time);

constexpr int month_number(int year, int month) { return year * 12 + month - 1; }
double start_of_month(int month_number);

// "2011-06-21T20:50:36Z"; "unknown" for an invalid time.
std::string format_time(double time);
// "2011-06", or "201106" with an empty separator.
std::string format_month(int month_number, std::string_view separator = "-");
// "1991-05 to 1991-09, 1994-01", from month numbers in any order.
std::string format_months(std::vector<int> months);
// Reads "2011-06", "2011/6" or "201106".
std::optional<int> parse_month(std::string_view text);

}  // namespace mwcdr
