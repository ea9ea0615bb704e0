// A table whose rows have dates. Unlike mwcdr::Table it may lack a header, and may have notes
// below it, as published series do.
#pragma once

#include <mwcdr/dataset.hpp>
#include <optional>

namespace mwcdr::analyse {

struct TextRow {
  size_t line;
  Names cells;
};

class DatedTable {
 public:
  // `date_order` is "dmy", "mdy" or "". Throws NotMyFormat if the text has no dated rows, and
  // BadInput if they are broken or ambiguous.
  DatedTable(std::string_view bytes, const std::string& date_order);

  // One name for each column; "" for those that make up the date.
  const Names& columns() const { return columns_; }
  // The first column whose name, less any unit, is one of these blank-separated words.
  std::optional<size_t> find(std::string_view words) const;
  const std::vector<TextRow>& rows() const { return rows_; }
  // January, if the row has only a year.
  int month(size_t row) const { return months_[row]; }

  bool is_numeric(size_t column) const;
  // NaN for an empty cell, "NA" and the like.
  double number(size_t row, size_t column) const;
  // As number, and NaN for fill values such as -99.9 too.
  double measurement(size_t row, size_t column) const;

 private:
  void name_columns(Names header, size_t width);
  void take_rows(std::span<TextRow> lines, const Names& header, size_t date_column);
  std::optional<size_t> find_month_column(size_t year_column) const;
  void read_months(size_t date_column, const std::string& date_order);

  char separator_ = ' ';
  Names columns_;
  std::vector<TextRow> rows_;
  std::vector<int> months_;
};

}  // namespace mwcdr::analyse
