// A typed table whose rows have dates. Unlike mwcdr::Table it may lack a header, and may have notes
// below it, as published series do.
#pragma once

#include <mwcdr/dataset.hpp>
#include <mwcdr/typed_numbers.hpp>
#include <mwcdr/typed_rows.hpp>
#include <optional>

#include "dated_layout.hpp"

namespace mwcdr::published {

class DatedTable {
 public:
  // `date_order` is "dmy", "mdy" or "". Throws NotMyFormat if the text has no dated rows, and
  // BadInput if they are broken or ambiguous.
  DatedTable(std::string_view bytes, const std::string& date_order);

  // One name for each column; "" for those that make up the date.
  const Names& columns() const { return layout_.columns; }
  // Its name, followed by what stands between that and the data, such as a unit.
  std::string full_heading(size_t column) const;
  size_t rows() const { return body_.size(); }
  size_t line(size_t row) const { return typed_.line(body_[row]); }
  std::string_view text(size_t row, size_t column) const { return typed_.cell(body_[row], column); }
  // January, if the row has only a year.
  int month(size_t row) const { return months_[row]; }
  bool has_only_years() const { return has_only_years_; }

  bool is_numeric(size_t column) const;
  // NaN for an empty cell, "NA" and the like.
  double number(size_t row, size_t column) const;
  // Throws for a cell that is not `expected`.
  [[noreturn]] void refuse(size_t row, size_t column, std::string_view expected) const;

 private:
  DatedTable(std::string decoded, const std::string& date_order, int /*tag*/);
  void take_rows();
  bool is_mistyped(size_t typed_row) const;
  size_t find_month_column() const;
  void read_months(const std::string& date_order);

  DatedLayout layout_;
  TypedRows typed_;
  TypedNumbers numbers_;
  std::vector<uint32_t> body_;  // places in typed_
  std::vector<int> months_;
  bool has_only_years_ = true;
};

}  // namespace mwcdr::published
