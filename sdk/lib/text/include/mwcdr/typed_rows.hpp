// The rows and cells of a typed table. Every reader of tables is built on these.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace mwcdr {

// In the order in which they are tried. A blank stands for any run of blanks and tabs.
inline constexpr std::array<char, 5> kSeparators = {'\t', ';', '|', ',', ' '};

// Cells are trimmed, and may be quoted, also over several lines. Empty cells at the end of a row,
// blank rows and ruled lines are left out. Errors are BadInput, and do not name the file.
class TypedRows {
 public:
  static constexpr size_t kMostBytes = size_t{512} << 20;
  static constexpr size_t kMostRows = 16'000'000;
  static constexpr size_t kMostColumns = 16'384;
  static constexpr size_t kMostCells = 100'000'000;

  // decode_text, after a check of the size.
  static std::string decode(std::string_view bytes);
  // Of a decoded text.
  TypedRows(std::string text, char separator) : TypedRows(std::move(text), separator, SIZE_MAX) {}
  // Enough of its first rows to judge a separator and find the header by.
  static TypedRows sample(std::string_view text, char separator);

  char separator() const { return separator_; }
  size_t size() const { return rows_.size() - 1; }
  size_t width(size_t row) const { return rows_[row + 1].first_cell - rows_[row].first_cell; }
  // Empty beyond the row's width.
  std::string_view cell(size_t row, size_t column) const;
  std::vector<std::string> cells(size_t row) const;
  // Where the row starts, from 1.
  size_t line(size_t row) const { return rows_[row].line; }
  // It starts with "#".
  bool is_comment(size_t row) const { return rows_[row].is_comment != 0; }
  // It had empty cells at its end.
  bool is_padded(size_t row) const { return rows_[row].is_padded != 0; }
  bool same_cells(size_t row, size_t other) const;

 private:
  struct Row {
    uint32_t first_cell;
    uint32_t line : 30;
    uint32_t is_padded : 1;
    uint32_t is_comment : 1;
  };

  TypedRows(std::string text, char separator, size_t enough_rows);
  // Returns whether it was kept.
  bool end_row(size_t line, bool is_comment, bool is_padded);

  char separator_;
  std::string text_;  // the cells, end to end
  std::deque<uint32_t> bounds_{0};
  std::deque<Row> rows_{Row{}};  // and one that is yet to be filled
};

// A name as a cell of a CSV file, which no spreadsheet takes for a formula and which TypedRows
// reads back. Only blanks at its ends and control characters are lost.
std::string csv_text(std::string_view name);

}  // namespace mwcdr
