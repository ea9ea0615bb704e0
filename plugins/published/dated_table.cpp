// Takes a table's dated rows, gives each its month, and tells a mistyped row from a footnote.
#include "dated_table.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_dates.hpp>
#include <set>

namespace mwcdr::published {
namespace {

// Remembers the last cell, since a table of profiles has many rows of one date together.
class DateReader {
 public:
  const std::optional<TypedDate>& read(std::string_view cell) {
    if (cell != last_) date_ = typed_date(last_ = cell);
    return date_;
  }

 private:
  std::string_view last_;
  std::optional<TypedDate> date_;
};

}  // namespace

DatedTable::DatedTable(std::string_view bytes, const std::string& date_order)
    : DatedTable(TypedRows::decode(bytes), date_order, 0) {}

DatedTable::DatedTable(std::string decoded, const std::string& date_order, int /*tag*/)
    : layout_(find_dated_layout(decoded)),
      typed_(std::move(decoded), layout_.separator),
      numbers_(layout_.separator, layout_.columns.size()) {
  take_rows();
  read_months(date_order);
  for (size_t row = 0; row < rows(); ++row) {
    for (size_t column = 0; column < columns().size(); ++column) {
      if (!columns()[column].empty()) numbers_.learn(column, text(row, column));
    }
  }
}

// Of a row with no date, as against a note or a row of means below the table.
bool DatedTable::is_mistyped(size_t typed_row) const {
  constexpr size_t kLongestDate = 10;
  const std::string_view date = typed_.cell(typed_row, layout_.date_column);
  const size_t digit = date.find_first_of("0123456789");
  if (digit == 0) return true;
  if (typed_.width(typed_row) != columns().size()) return false;
  if (!date.empty()) return digit != std::string_view::npos && date.size() <= kLongestDate;
  const Names cells = typed_.cells(typed_row);
  return cells.size() > 3 && layout_.date_column > 0 &&
         std::count(cells.begin(), cells.end(), "") == 1;
}

void DatedTable::take_rows() {
  const auto refuse_undated = [&](size_t row) {
    throw BadInput(fmt::format("line {}: {} has no date such as 1979-01 in column {}",
                               typed_.line(row), in_quotes(join(typed_.cells(row), " ")),
                               layout_.date_column + 1));
  };
  std::optional<size_t> undated;  // fine below the table, but not within it
  DateReader dates;
  for (size_t row = layout_.first_row; row < typed_.size(); ++row) {
    if (typed_.is_comment(row)) continue;
    if (!dates.read(typed_.cell(row, layout_.date_column))) {
      if (layout_.header && typed_.same_cells(row, *layout_.header)) continue;
      if (body_.empty() || is_mistyped(row)) refuse_undated(row);
      undated = undated.value_or(row);
      continue;
    }
    if (undated) refuse_undated(*undated);
    const size_t width = typed_.width(row);
    if (width > columns().size() || (layout_.separator == ' ' && width < columns().size())) {
      throw BadInput(fmt::format(
          "line {}: {} cells, but the table has {} columns{}", typed_.line(row), width,
          columns().size(),
          layout_.separator == ',' ? "; with decimal commas, separate by semicolons" : ""));
    }
    body_.push_back(static_cast<uint32_t>(row));
  }
  if (body_.empty()) throw BadInput("has no rows below its header");
}

// The date's own column, if there is no other.
size_t DatedTable::find_month_column() const {
  const size_t year_column = layout_.date_column;
  const std::optional<size_t> named = find_titled(columns(), "month mon mo mm");
  if (named && named != year_column) return *named;
  if (!has_only_years_) return year_column;
  std::set<std::string_view> years;
  size_t distinct = 0;
  while (distinct < rows() && years.insert(text(distinct, year_column)).second) ++distinct;
  if (distinct == rows()) return year_column;
  for (const size_t column : {year_column + 1, year_column - 1}) {
    if (column >= columns().size()) continue;
    size_t row = 0;
    while (row < rows() && typed_month_of_year(text(row, column)) > 0) ++row;
    if (row == rows()) return column;
  }
  return year_column;
}

void DatedTable::read_months(const std::string& date_order) {
  const size_t date_column = layout_.date_column;
  DateReader dates;
  const auto date_in = [&](size_t row) {
    return dates.read(text(row, date_column)).value_or(TypedDate{0});
  };
  DateOrder order;
  for (size_t row = 0; row < rows(); ++row) {
    order.learn(date_in(row));
    has_only_years_ = has_only_years_ && date_in(row).month == 0;
  }
  const std::optional<bool> day_first =
      date_order.empty() ? order.day_first(true) : date_order == "dmy";
  if (!day_first) {
    throw BadInput(fmt::format(
        "in dates like {} either the day or the month may come first: give --date-order dmy or mdy",
        in_quotes(text(rows() - 1, date_column))));
  }
  const size_t month_column = find_month_column();
  const bool has_own_month = month_column != date_column;
  has_only_years_ = has_only_years_ && !has_own_month;
  months_.reserve(rows());
  for (size_t row = 0; row < rows(); ++row) {
    const TypedDate date = date_in(row);
    int month = *day_first && date.either_order ? date.day : std::max(1, date.month);
    const std::string_view cell = text(row, month_column);
    if (has_own_month && (date.month == 0 || typed_month_of_year(cell) > 0)) {
      month = typed_month_of_year(cell);
    }
    if (month < 1 || month > 12) {
      throw BadInput(fmt::format("line {}: {} does not give a month", line(row), in_quotes(cell)));
    }
    months_.push_back(month_number(date.year, month));
  }
  layout_.columns[date_column] = layout_.columns[month_column] = "";
  for (const char* word : {"year", "day", "date", "time"}) {
    if (const std::optional<size_t> column = find_titled(columns(), word))
      layout_.columns[*column] = "";
  }
}

std::string DatedTable::full_heading(size_t column) const {
  std::string heading = columns()[column];
  for (size_t row = layout_.header.value_or(layout_.first_row) + 1; row < layout_.first_row;
       ++row) {
    const bool may_be_prose = typed_.is_comment(row) || layout_.separator == ' ';
    if (may_be_prose && typed_.width(row) != columns().size()) continue;
    heading.append(" ").append(typed_.cell(row, column));
  }
  return heading;
}

bool DatedTable::is_numeric(size_t column) const {
  for (size_t row = 0; row < rows(); ++row) {
    if (!std::isnan(typed_number(text(row, column)).value_or(kMissing))) return true;
  }
  return false;
}

double DatedTable::number(size_t row, size_t column) const try {
  return numbers_.read(column, text(row, column), columns()[column]);
} catch (const BadInput& error) {
  throw BadInput(fmt::format("line {}: {}", line(row), error.what()));
}

void DatedTable::refuse(size_t row, size_t column, std::string_view expected) const {
  throw BadInput(fmt::format("line {}: {} in column {} is not {}", line(row),
                             in_quotes(text(row, column)), columns()[column], expected));
}

}  // namespace mwcdr::published
