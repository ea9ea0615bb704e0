// Dates as people and spreadsheets write them in tables.
#pragma once

#include <optional>
#include <string_view>

namespace mwcdr {

struct TypedDate {
  int year;
  int month = 0;  // from 1; 0 for a bare year
  int day = 0;    // 0 if none is given
  // Like 03/04/1979, whose month and day may be the other way round.
  bool either_order = false;
  // Like 1979.07 or 03-07-01, which only a whole series of dates makes plain.
  bool loose = false;
};

// 1979, 1979.042, 197901, 1979-01, 1979-01-15T00:00, 1/1979, 15.01.1979, Jan 1979, Jan-79, ...
// Any time of day is passed over.
std::optional<TypedDate> typed_date(std::string_view text);
// 1 to 12, from a number or an English name; 0 for anything else.
int typed_month_of_year(std::string_view text);
// Seconds from the midnight, in UTC, of the date before it: 0:30, 20:50:36.9Z, 8:50 PM,
// 01:11+01:00. None if the text has no time of day, and NaN if that is impossible.
std::optional<double> typed_time_of_day(std::string_view text);

// Whether the day or the month comes first in the dates of one table.
class DateOrder {
 public:
  void learn(const TypedDate& date);
  // None if the dates do not settle it. Among months, the day is the number that stays the same.
  std::optional<bool> day_first(bool are_months) const;

 private:
  std::optional<TypedDate> first_;
  bool years_vary_ = false;
  bool firsts_vary_ = false;
  bool seconds_vary_ = false;
  bool order_matters_ = false;
  bool first_is_day_ = false;
  bool second_is_day_ = false;
};

}  // namespace mwcdr
