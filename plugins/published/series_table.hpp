// The columns of numbers in a dated table, month by month.
#pragma once

#include <map>

#include "dated_table.hpp"

namespace mwcdr::published {

struct MonthlyRows {
  Names names;
  std::map<int, std::vector<double>> values;
  std::vector<int8_t> counts_rows;  // 1 for each column that only numbers the rows
};

// From a row for each month or year, or a row for each year with Jan to Dec across.
MonthlyRows monthly_rows(const DatedTable& table);
// Of the kind "series": value(column, time), with column_name.
Dataset series_dataset(const MonthlyRows& rows);

}  // namespace mwcdr::published
