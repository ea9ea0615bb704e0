// Dates as people write them.
#pragma once

#include <optional>
#include <string_view>

namespace mwcdr::analyse {

struct WrittenDate {
  int year;
  int month = 0;  // from 1; 0 for a bare year
  // Not 0 for a date like 03/04/1979, whose first number is in `month` and whose second is here.
  int other = 0;
};

// 1979, 1979.042, 197901, 1979-01, 1979-01-15T00:00, 1/1979, 15.01.1979, Jan 1979, Jan-79, ...
std::optional<WrittenDate> parse_date(std::string_view text);
// 1 to 12, from a number or an English name; 0 for anything else.
int parse_month_of_year(std::string_view text);

}  // namespace mwcdr::analyse
