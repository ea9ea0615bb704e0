// Cuts a text into rows and cells, heeding quotes; and quotes a cell for writing.
#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_dates.hpp>
#include <mwcdr/typed_numbers.hpp>
#include <mwcdr/typed_rows.hpp>

#include "letters.hpp"

namespace mwcdr {
namespace {

constexpr size_t kLongestQuote = 8192;
// A cell that starts with one of these is written after an apostrophe.
constexpr std::string_view kGuarded = "=+-@#'";

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
bool is_any_separator(char letter) {
  return letter == ',' || letter == ';' || letter == '|' || letter == '\t';
}

// A line, or a part of one, cut with no regard for quotes.
struct PlainLine {
  size_t separators = 0;
  bool has_value = false;  // a number, a date or an empty cell, as prose seldom has
};

PlainLine cut_plainly(std::string_view line, char separator) {
  const std::string_view marks = separator == ' ' ? " \t" : std::string_view(&separator, 1);
  PlainLine found;
  for (size_t start = 0;; ++found.separators) {
    const size_t end = line.find_first_of(marks, start);
    const std::string_view cell = trim(line.substr(start, end - start));
    found.has_value = found.has_value || cell.empty() || typed_number(cell) || typed_date(cell);
    start = separator == ' ' ? line.find_first_not_of(marks, end) : end + 1;
    if (end == kNowhere || start == kNowhere) return found;
  }
}

// Walks a text cell by cell, and moves the content of each down to the end of the one before.
class Cutter {
 public:
  Cutter(std::string& text, char separator) : text_(text), separator_(separator) {}

  bool done() const { return at_ >= text_.size(); }
  size_t line() const { return line_; }
  size_t filled() const { return filled_; }
  void take_back(size_t filled) { filled_ = filled; }
  bool at_comment() const {
    std::string_view rest = std::string_view(text_).substr(at_);
    rest.remove_prefix(
        std::min(rest.find_first_not_of(separator_ == '\t' ? " " : " \t"), rest.size()));
    if (rest.starts_with('"')) rest.remove_prefix(1);
    return rest.starts_with('#') && !rest.starts_with("#N/A");
  }

  // Returns whether the row has another.
  bool take_cell(bool in_comment) {
    while (!done() && is_blank(text_[at_]) && (separator_ != '\t' || text_[at_] == ' ')) ++at_;
    const size_t start = filled_;
    if (const size_t close = closing_quote(in_comment); close != kNowhere) take_quoted(close);
    for (char before = '\n'; !done() && !ends_cell(text_[at_]);) {
      // What is quoted for another separator stays whole, so that this one is not taken for it.
      const size_t close = is_any_separator(before) ? closing_quote(true) : kNowhere;
      for (const size_t last = close == kNowhere ? at_ : close; at_ <= last;) {
        before = text_[filled_++] = text_[at_++];
      }
    }
    tidy(start);
    if (done()) return false;
    if (text_[at_++] != '\n') {
      ++separators_;
      return true;
    }
    if (!in_comment && separators_ > 0) separators_above_ = separators_;
    separators_ = 0;
    ++line_;
    return false;
  }

 private:
  bool ends_cell(char letter) const {
    return letter == separator_ || letter == '\n' || (separator_ == ' ' && letter == '\t');
  }

  // A quote that is never closed at the end of a cell is only a letter, and swallows no rows.
  size_t closing_quote(bool within_line) const {
    if (done() || text_[at_] != '"') return kNowhere;
    const std::string_view rest = std::string_view(text_).substr(at_, kLongestQuote);
    size_t close = rest.find('"', 1);
    while (close != kNowhere && rest.substr(close).starts_with("\"\"")) {
      close = rest.find('"', close + 2);
    }
    if (close == kNowhere || rest[1] == '\n') return kNowhere;  // The second is a ditto mark.
    const bool has_lines = rest.substr(0, close).find('\n') != kNowhere;
    if (within_line && has_lines) return kNowhere;
    const size_t next = separator_ == ' ' ? close + 1 : rest.find_first_not_of(' ', close + 1);
    const bool at_end =
        next >= rest.size() || ends_cell(rest[next]) || is_any_separator(rest[next]);
    return at_end && !(has_lines && spans_rows(at_ + close)) ? at_ + close : kNowhere;
  }

  // Two stray quotes, or two ditto marks, pair up as well. But a row with a line break in a cell is
  // spread over its lines, so that no more than one of them is as wide as a whole row.
  bool spans_rows(size_t close) const {
    const std::string_view text(text_);
    if (text[at_ + 1] == '\'') return false;  // It is marked as text.
    const size_t end = std::min(text.find('\n', close), text.size());
    const size_t after = cut_plainly(text.substr(close, end - close), separator_).separators;
    const size_t whole = std::min(separators_ + after, separators_above_);
    size_t rows = 0;
    for (size_t start = at_; start < end && rows < 2;) {
      const size_t stop = std::min(text.find('\n', start), end);
      const PlainLine line = cut_plainly(text.substr(start, stop - start), separator_);
      const bool is_first = start == at_;
      const size_t separators = line.separators + (is_first ? separators_ : 0);
      if (separators > 0 && separators >= whole && (is_first || line.has_value)) ++rows;
      start = stop + 1;
    }
    return rows == 2;
  }

  void take_quoted(size_t close) {
    for (++at_; at_ < close; ++at_) {
      if (text_[at_] == '\n') ++line_;
      if (text_[at_] == '"') ++at_;
      text_[filled_++] = text_[at_];
    }
    ++at_;
  }

  // Spreadsheets keep a cell as text by ="..." or by an apostrophe.
  void tidy(size_t start) {
    std::string_view cell = trim(std::string_view(text_).substr(start, filled_ - start));
    if (cell.size() > 2 && cell.starts_with("=\"") && cell.ends_with('"')) {
      cell = cell.substr(2, cell.size() - 3);
    } else if (cell.size() > 1 && cell[0] == '\'') {
      const bool enclosed =
          kGuarded.find(cell[1]) == kNowhere && cell.ends_with('\'') && cell.find('\n') == kNowhere;
      cell = cell.substr(1, cell.size() - (enclosed ? 2 : 1));
    }
    if (!cell.empty()) std::memmove(&text_[start], cell.data(), cell.size());
    filled_ = start + cell.size();
  }

  std::string& text_;
  char separator_;
  size_t at_ = 0;
  size_t filled_ = 0;
  size_t line_ = 1;
  size_t separators_ = 0;               // so far in this row
  size_t separators_above_ = SIZE_MAX;  // in the last row that had any
};

void check_limit(size_t count, size_t most, const char* things, size_t line) {
  if (count <= most) return;
  throw BadInput(fmt::format("line {}: the table is over the limit of {} {}", line, most, things));
}

}  // namespace

std::string TypedRows::decode(std::string_view bytes) {
  check_size(bytes.size(), kMostBytes);
  return decode_text(bytes);
}

TypedRows TypedRows::sample(std::string_view text, char separator) {
  constexpr size_t kBytes = size_t{1} << 20;
  constexpr size_t kRows = 400;
  return {std::string(text.substr(0, kBytes)), separator, kRows};
}

TypedRows::TypedRows(std::string text, char separator, size_t enough_rows)
    : separator_(separator), text_(std::move(text)) {
  check_size(text_.size(), 3 * kMostBytes);  // Decoding can treble a text.
  Cutter cutter(text_, separator);
  for (size_t rows = 0; !cutter.done() && rows < enough_rows;) {
    const size_t line = cutter.line();
    const bool comment = cutter.at_comment();
    size_t empty = 0;  // These count only if a filled cell follows.
    for (bool more = true; more;) {
      more = cutter.take_cell(comment);
      if (cutter.filled() == bounds_.back()) {
        empty += separator == ' ' && !more ? 0 : 1;
        continue;
      }
      check_limit(bounds_.size() + empty - rows_.back().first_cell, kMostColumns, "columns", line);
      for (; empty > 0; --empty) bounds_.push_back(bounds_.back());
      bounds_.push_back(static_cast<uint32_t>(cutter.filled()));
    }
    rows += end_row(line, comment, empty > 0) && !comment ? 1 : 0;
    cutter.take_back(bounds_.back());
  }
}

bool TypedRows::end_row(size_t line, bool is_comment, bool is_padded) {
  const size_t first = rows_.back().first_cell;
  const std::string_view all(&text_[bounds_[first]], bounds_.back() - bounds_[first]);
  if (all.find_first_not_of("-=_:+|` ") == kNowhere) {
    bounds_.resize(first + 1);
    return false;
  }
  check_limit(rows_.size(), kMostRows, "rows", line);
  check_limit(bounds_.size() - 1, kMostCells, "cells", line);
  rows_.back().line = line;
  rows_.back().is_comment = is_comment ? 1 : 0;
  rows_.back().is_padded = is_padded ? 1 : 0;
  rows_.push_back({static_cast<uint32_t>(bounds_.size() - 1), 0, 0, 0});
  return true;
}

std::string_view TypedRows::cell(size_t row, size_t column) const {
  const size_t at = rows_[row].first_cell + column;
  if (at >= rows_[row + 1].first_cell) return {};
  const uint32_t start = bounds_[at];
  return {&text_[start], bounds_[at + 1] - start};
}

std::vector<std::string> TypedRows::cells(size_t row) const {
  std::vector<std::string> all(width(row));
  for (size_t column = 0; column < all.size(); ++column) all[column] = cell(row, column);
  return all;
}

bool TypedRows::same_cells(size_t row, size_t other) const {
  if (width(row) != width(other)) return false;
  for (size_t column = 0; column < width(row); ++column) {
    if (cell(row, column) != cell(other, column)) return false;
  }
  return true;
}

std::string csv_text(std::string_view name) {
  std::string text(trim(printable(decode_text(printable(name)))));
  const bool is_like_rows = text.find('\n') != kNowhere && text.find(',') != kNowhere;
  if (is_like_rows || text.find_first_of(kGuarded) == 0) text.insert(0, "'");
  if (text.find_first_of(",;|\t\n\"") == kNowhere) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace mwcdr
