// Checks the width of a table's rows, and reads its cells as numbers, choices and dates.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mwcdr/error.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

#include "table_header.hpp"

namespace mwcdr {
namespace {

// A spreadsheet pads the header out to notes that stand beside the table. A number or a short word
// there is more likely half of a decimal comma, or a column that has lost its heading.
bool has_only_notes_beyond(const TypedRows& rows, size_t row, size_t header) {
  for (size_t column = rows.width(header); column < rows.width(row); ++column) {
    const std::string_view cell = rows.cell(row, column);
    if (!cell.empty() && (!rows.is_padded(header) || cell.size() < 4 || typed_number(cell))) {
      return false;
    }
  }
  return true;
}

bool has_empty_cell_beyond(const TypedRows& rows, size_t row, size_t header) {
  return (rows.separator() == ',' || rows.separator() == ';') && !rows.is_padded(header) &&
         rows.is_padded(row) && rows.width(row) == rows.width(header);
}

// Some programs end every row with a separator. In a row alone it shows that a cell was split.
bool pads_every_row(const TypedRows& rows, const std::vector<size_t>& body, size_t header) {
  const auto is_over = [&](size_t row) { return has_empty_cell_beyond(rows, row, header); };
  return std::ranges::all_of(body, [&](size_t row) { return rows.is_padded(row); }) &&
         std::ranges::count_if(body, is_over) > 1;
}

void check_width(const TypedRows& rows, size_t row, size_t header, bool may_be_padded) {
  const bool ends_empty = !may_be_padded && has_empty_cell_beyond(rows, row, header);
  if (!ends_empty && has_only_notes_beyond(rows, row, header)) return;
  throw BadInput(
      fmt::format("line {}: {} cells, but the header on line {} has {}{}", rows.line(row),
                  rows.width(row) + (ends_empty ? 1 : 0), rows.line(header), rows.width(header),
                  rows.separator() == ',' ? "; put a cell that holds a comma in quotes" : ""));
}

}  // namespace

Table::Table(std::string_view bytes, std::string name) : Table(bytes, std::move(name), {}) {}

Table::Table(std::string_view bytes, std::string name, const Headings& headings)
    : name_(std::move(name)) {
  try {
    check_size(bytes.size(), kMostBytes);
    std::string text = decode_text(bytes);
    const auto [separator, header] = find_header(text, headings);
    const TypedRows rows(std::move(text), separator);
    if (header >= rows.size()) throw BadInput("the table is empty");
    check_header(rows, header, headings);
    columns_ = rows.cells(header);
    std::vector<size_t> body;
    for (size_t row = header + 1; row < rows.size(); ++row) {
      if (rows.is_comment(row) || rows.same_cells(row, header)) continue;
      body.push_back(row);
    }
    const bool may_be_padded = pads_every_row(rows, body, header);
    for (const size_t row : body) check_width(rows, row, header, may_be_padded);
    if (body.size() * columns_.size() > kMostCells) {
      throw BadInput(fmt::format("the table is over the limit of {} cells", kMostCells));
    }
    numbers_ = {separator, columns_.size()};
    cells_.reserve(body.size() * columns_.size());
    for (const size_t row : body) {
      for (size_t column = 0; column < columns_.size(); ++column) {
        const std::string& cell = cells_.emplace_back(rows.cell(row, column));
        numbers_.learn(column, cell);
        // Only dates that start with their day or month have an order to be settled.
        if (cell.find_first_of("/.-") > 2 || cell.size() < 6) continue;
        if (const std::optional<TypedDate> date = typed_date(cell)) date_order_.learn(*date);
      }
      lines_.push_back(rows.line(row));
    }
  } catch (const BadInput& error) {
    const std::string_view cause = error.what();
    throw BadInput(fmt::format("{}{} {}", name_, cause.starts_with("line ") ? "," : ":", cause));
  }
}

Table Table::read(const std::string& path) { return read_with(path, {}); }

Table Table::read_with(const std::string& path, const Headings& headings) {
  return {read_file_up_to(path, kMostBytes), path, headings};
}

std::optional<size_t> Table::find(std::string_view column) const {
  return find_heading(columns_, column);
}

size_t Table::column(std::string_view column) const {
  if (const std::optional<size_t> index = find(column)) return *index;
  throw BadInput(fmt::format("{}: no column \"{}\" among {}", name_, column, join(columns_)));
}

double Table::number(size_t row, size_t column) const try {
  return numbers_.read(column, text(row, column), columns_[column]);
} catch (const BadInput& error) {
  throw BadInput(fmt::format("{}: {}", where(row), error.what()));
}

std::string Table::where(size_t row) const {
  return fmt::format("{}, line {}", name_, lines_[row]);
}

bool Table::has(size_t row, std::string_view name) const {
  const std::optional<size_t> index = find(name);
  return index && !std::isnan(typed_number(text(row, *index)).value_or(0));
}

void Table::refuse(size_t row, std::string_view name, std::string_view expected) const {
  throw BadInput(fmt::format("{}: {} must be {}, not {}", where(row), name, expected,
                             in_quotes(text(row, name))));
}

double Table::number_within(size_t row, std::string_view name, double low, double high) const {
  const double value = number(row, name);
  if (value >= low && value <= high) return value;
  refuse(row, name, fmt::format("a number from {} to {}", low, high));
}

int Table::whole_number(size_t row, std::string_view name, int low, int high) const {
  const double value = number(row, name);
  if (value >= low && value <= high && value == std::floor(value)) return static_cast<int>(value);
  refuse(row, name, fmt::format("a whole number from {} to {}", low, high));
}

size_t Table::choice(size_t row, std::string_view name,
                     const std::vector<std::string>& known) const {
  for (size_t i = 0; i < known.size(); ++i) {
    if (same_name(text(row, name), known[i])) return i;
  }
  refuse(row, name, join(known, " or "));
}

TypedDate Table::ordered_date(size_t row, std::string_view name, bool is_month) const {
  const char* example = is_month ? "a month such as 1979-07" : "a date such as 2011-06-21";
  std::optional<TypedDate> date = typed_date(text(row, name));
  if (!date || date->loose || date->month == 0 || (!is_month && date->day == 0)) {
    refuse(row, name, example);
  }
  if (date->either_order) {
    const std::optional<bool> day_first = date_order_.day_first(is_month);
    if (!day_first)
      refuse(row, name, fmt::format("{}, since either day or month may come first", example));
    if (*day_first) std::swap(date->month, date->day);
  }
  if (date->month > 12) refuse(row, name, example);
  return *date;
}

int Table::month(size_t row, std::string_view name) const {
  const TypedDate date = ordered_date(row, name, true);
  return 12 * date.year + date.month - 1;
}

TypedDate Table::date(size_t row, std::string_view name) const {
  return ordered_date(row, name, false);
}

}  // namespace mwcdr
