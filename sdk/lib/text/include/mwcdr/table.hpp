// Tables of text with a header: CSV and its relatives, as spreadsheets and people write them.
#pragma once

#include <mwcdr/typed_dates.hpp>
#include <mwcdr/typed_numbers.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mwcdr {

// The columns of a kind of table, with blanks between them.
struct Headings {
  std::string_view needed;
  // A heading that looks like a slip for one of these is refused.
  std::string_view optional{};
  // Any other heading is refused, but for notes and row numbers.
  bool no_others = false;
};

// docs/typed-tables.md says what is read. Column names match in any letter case, whatever lies
// between their words. Errors are BadInput, and name the file, line and cell.
class Table {
 public:
  static constexpr size_t kMostBytes = size_t{128} << 20;
  static constexpr size_t kMostCells = 15'000'000;

  // `name` labels the text in messages. The header is the first row that is as wide as most.
  Table(std::string_view bytes, std::string name);
  static Table read(const std::string& path);
  // The header is the row that has the needed columns, which is the surer way.
  Table(std::string_view bytes, std::string name, const Headings& headings);
  static Table read_with(const std::string& path, const Headings& headings);

  const std::string& name() const { return name_; }
  const std::vector<std::string>& columns() const { return columns_; }
  size_t rows() const { return lines_.size(); }
  std::optional<size_t> find(std::string_view column) const;
  size_t column(std::string_view column) const;

  const std::string& text(size_t row, size_t column) const {
    return cells_[row * columns_.size() + column];
  }
  // NaN for an empty cell, "NA" and the like.
  double number(size_t row, size_t column) const;
  const std::string& text(size_t row, std::string_view name) const {
    return text(row, column(name));
  }
  double number(size_t row, std::string_view name) const { return number(row, column(name)); }
  // "file, line 12", to start a message.
  std::string where(size_t row) const;

  // False if there is no such column, or the cell is empty, "NA" or the like.
  bool has(size_t row, std::string_view name) const;
  // Each of these refuses a cell that is empty or is anything else.
  double number_within(size_t row, std::string_view name, double low, double high) const;
  int whole_number(size_t row, std::string_view name, int low, int high) const;
  size_t choice(size_t row, std::string_view name, const std::vector<std::string>& known) const;
  // 12 times the year, and the month from 0.
  int month(size_t row, std::string_view name) const;
  // With a day.
  TypedDate date(size_t row, std::string_view name) const;
  // Throws for a cell that is not `expected`, as in "a month such as 1979-07".
  [[noreturn]] void refuse(size_t row, std::string_view name, std::string_view expected) const;

 private:
  TypedDate ordered_date(size_t row, std::string_view name, bool is_month) const;

  std::string name_;
  std::vector<std::string> columns_;
  std::vector<std::string> cells_;  // row after row
  std::vector<size_t> lines_;
  TypedNumbers numbers_;
  DateOrder date_order_;
};

}  // namespace mwcdr
