// Tables of text: CSV and its relatives, as spreadsheets and people write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mwcdr {

// Cells are separated by commas, semicolons, tabs, bars or blanks, and may be quoted. Title lines
// above the header, "#" comments and blank rows are passed over. Column names match in any letter
// case, with "_", "-" and blanks alike. Errors are BadInput, and name the file, line and cell.
class Table {
 public:
  // `name` labels the text in messages.
  Table(std::string_view bytes, std::string name);
  static Table read(const std::string& path);

  const std::string& name() const { return name_; }
  const std::vector<std::string>& columns() const { return columns_; }
  size_t rows() const { return rows_.size(); }
  std::optional<size_t> find(std::string_view column) const;
  size_t column(std::string_view column) const;

  const std::string& text(size_t row, size_t column) const { return rows_[row][column]; }
  // NaN for an empty cell, "NA" and the like. Takes decimal commas where commas do not separate.
  double number(size_t row, size_t column) const;
  const std::string& text(size_t row, std::string_view name) const {
    return text(row, column(name));
  }
  double number(size_t row, std::string_view name) const { return number(row, column(name)); }
  // "file, line 12", to start a message.
  std::string where(size_t row) const;

 private:
  std::string name_;
  std::vector<std::string> columns_;
  std::vector<std::vector<std::string>> rows_;
  std::vector<size_t> lines_;
  bool decimal_comma_ = false;
};

}  // namespace mwcdr
