// Picks a table's columns of values, with months either down the rows or across them.
#include "series_table.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_dates.hpp>

#include "measurements.hpp"

namespace mwcdr::published {
namespace {

// Whole numbers that go up or down by one. Under a heading such as "No.", rows may have been taken
// out or sorted since.
bool counts_rows(const DatedTable& table, size_t column) {
  const bool titled =
      find_titled({table.columns()[column]}, "no no. nr nr. row index id unnamed") ||
      table.columns()[column] == "#";
  const auto count_in = [&](size_t row) {
    return typed_number(table.text(row, column)).value_or(kMissing);
  };
  const double step = table.rows() < 3 ? kMissing : count_in(1) - count_in(0);
  for (size_t row = 0; row < table.rows(); ++row) {
    if (table.text(row, column).find_first_not_of("0123456789") != std::string_view::npos)
      return false;
    if (titled) continue;
    if (std::abs(step) != 1 || count_in(row) != count_in(0) + step * static_cast<double>(row))
      return false;
  }
  return true;
}

// The columns of January to December, if the table has them all.
std::vector<size_t> months_across(const DatedTable& table) {
  std::map<int, size_t> by_month;
  for (size_t column = 0; column < table.columns().size(); ++column) {
    const std::string& name = table.columns()[column];
    if (const int month = typed_month_of_year(name); month > 0 && !typed_number(name)) {
      by_month[month] = column;
    }
  }
  std::vector<size_t> columns;
  for (int month = 1; by_month.size() == 12 && month <= 12; ++month)
    columns.push_back(by_month[month]);
  return columns;
}

std::vector<size_t> choose_columns(const DatedTable& table, MonthlyRows& result) {
  std::vector<size_t> columns;
  for (size_t column = 0; column < table.columns().size(); ++column) {
    if (table.columns()[column].empty() || !table.is_numeric(column)) continue;
    columns.push_back(column);
    result.names.push_back(table.columns()[column]);
    result.counts_rows.push_back(counts_rows(table, column) ? 1 : 0);
  }
  if (std::ranges::count(result.counts_rows, 0) == 0) {
    // Reading a column of words names the cell that is no number.
    for (size_t column = table.columns().size(); column-- > 0;) {
      const bool has_digit =
          table.text(0, column).find_first_of("0123456789") != std::string_view::npos;
      if (!table.columns()[column].empty() && has_digit) table.number(0, column);
    }
    if (columns.empty()) throw BadInput("has dates, but no column of numbers");
    result.counts_rows.back() = 0;  // It may only happen to count.
  }
  return columns;
}

}  // namespace

MonthlyRows monthly_rows(const DatedTable& table) {
  MonthlyRows result;
  std::vector<size_t> columns = months_across(table);
  const bool across = !columns.empty();
  if (across) {
    result.names = {"value"};
    result.counts_rows = {0};
  } else {
    columns = choose_columns(table, result);
  }
  for (size_t row = 0; row < table.rows(); ++row) {
    for (int month = table.month(row); month < table.month(row) + (across ? 12 : 1); ++month) {
      if (result.values.try_emplace(month).second) continue;
      throw BadInput(
          fmt::format("line {}: a second row for {}; a series has one for each month or year",
                      table.line(row), format_month(month)));
    }
  }
  for (int i = 0; i < std::ssize(columns); ++i) {
    const bool counts = !across && result.counts_rows[i] == 1;
    std::vector<double> values =
        counts ? std::vector<double>() : read_measurements(table, columns[i]);
    for (size_t row = 0; counts && row < table.rows(); ++row)
      values.push_back(typed_number(table.text(row, columns[i])).value_or(kMissing));
    for (size_t row = 0; row < values.size(); ++row) {
      result.values[table.month(row) + (across ? i : 0)].push_back(values[row]);
    }
  }
  return result;
}

Dataset series_dataset(const MonthlyRows& rows) {
  Dataset series("series");
  std::vector<int> months;
  for (const auto& row : rows.values) months.push_back(row.first);
  add_month_coordinate(series, months);
  series.add_texts("column_name", "column", rows.names);
  std::ranges::copy(
      rows.counts_rows,
      series.add<int8_t>("counts_rows", {"column"}, "", "1 if it numbers the rows").begin());
  auto value = series.add<double>("value", {"column", "time"}, "K").begin();
  for (size_t column = 0; column < rows.names.size(); ++column) {
    for (const auto& row : rows.values) *value++ = row.second[column];
  }
  return series;
}

}  // namespace mwcdr::published
