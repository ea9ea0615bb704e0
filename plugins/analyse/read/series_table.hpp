// The columns of numbers in a dated table, month by month.
#pragma once

#include <map>

#include "dated_table.hpp"

namespace mwcdr::analyse {

struct MonthlyRows {
  Names names;
  std::map<int, std::vector<double>> values;
  Names counters;  // the columns that were left out because they count the rows
};

// From a row for each month or year, or a row for each year with Jan to Dec across.
MonthlyRows monthly_rows(const DatedTable& table);

}  // namespace mwcdr::analyse
