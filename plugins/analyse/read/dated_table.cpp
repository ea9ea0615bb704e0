#include "read/dated_table.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "read/dates.hpp"

namespace mwcdr::analyse {
namespace {

constexpr const char* kDateWords = "year yr yyyy date time datetime yyyymm month period";
constexpr size_t kLinesJudged = 400;

std::optional<double> cell_number(std::string cell) {
  for (const char* missing : {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", "***"}) {
    if (same_name(cell, missing)) return kMissing;
  }
  std::replace(cell.begin(), cell.end(), ',', '.');
  return parse_number(cell);
}

// A blank as `separator` stands for any run of blanks and tabs.
Names cells_of(std::string_view line, char separator) {
  Names cells(1);
  bool quoted = false;
  for (const char letter : trim(line).starts_with('#') || separator == ' ' ? trim(line) : line) {
    const bool parts = letter == separator || (separator == ' ' && letter == '\t');
    if (letter == '"') {
      quoted = !quoted;
    } else if (!parts || quoted) {
      cells.back() += letter;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trim(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::vector<TextRow> rows_of(std::string_view text, char separator, size_t most) {
  std::vector<TextRow> rows;
  for (size_t line = 1; !text.empty() && rows.size() < most; ++line) {
    const size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
    Names cells = cells_of(text.substr(0, end), separator);
    if (!cells.empty()) rows.push_back({line, std::move(cells)});
    text.remove_prefix(end);
  }
  return rows;
}

bool is_comment(const TextRow& row) { return row.cells[0].starts_with('#'); }

// A date and a number, and no more words than those.
bool looks_like_data(const TextRow& row) {
  size_t dates = 0;
  size_t numbers = 0;
  size_t words = 0;
  for (const std::string& cell : row.cells) {
    if (cell.empty()) continue;
    ++(dates == 0 && parse_date(cell) ? dates : cell_number(cell) ? numbers : words);
  }
  return !is_comment(row) && dates > 0 && numbers > 0 && words <= numbers + 1;
}

char best_separator(std::string_view text) {
  std::pair<ptrdiff_t, char> best{0, ' '};
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const std::vector<TextRow> rows = rows_of(text, separator, kLinesJudged);
    const ptrdiff_t count = std::count_if(rows.begin(), rows.end(), looks_like_data);
    // Blanks must do clearly better, since they also lie within cells.
    if (count > best.first * (separator == ' ' ? 2 : 1)) best = {count, separator};
  }
  if (best.first < 2) throw NotMyFormat("no rows with a date, such as 1979-01, and a number");
  return best.second;
}

std::optional<size_t> find_word(const Names& names, std::string_view words) {
  for (const std::string& word : split(words)) {
    for (size_t i = 0; i < names.size(); ++i) {
      const Names parts = split(lower(names[i]), " _([/#");
      if (!parts.empty() && parts[0] == word) return i;
    }
  }
  return std::nullopt;
}

// The nearest line above the data that names a date, or else the nearest that is wide enough.
Names header_among(std::span<const TextRow> lines, size_t width) {
  Names header;
  for (auto line = lines.rbegin(); line != lines.rend(); ++line) {
    Names cells = line->cells;
    if (cells[0] == "#") cells.erase(cells.begin());
    if (cells.size() > 1 && find_word(cells, kDateWords)) return cells;
    if (header.empty() && cells.size() == width && !is_comment(*line)) header = cells;
  }
  return header;
}

// Of dates like 03/04/1979. In a monthly table the day is the number that stays the same.
bool is_day_first(const std::vector<WrittenDate>& dates, const std::string& example) {
  std::set<int> firsts, seconds, years;
  for (const WrittenDate& date : dates) {
    if (date.other == 0) continue;
    firsts.insert(date.month);
    seconds.insert(date.other);
    years.insert(date.year);
  }
  if (firsts.empty() || (firsts.size() == 1 && firsts == seconds)) return false;
  if (*firsts.rbegin() > 12 || *seconds.rbegin() > 12) return *firsts.rbegin() > 12;
  if (years.size() > 1 && (firsts.size() == 1) != (seconds.size() == 1)) return firsts.size() == 1;
  throw BadInput(
      fmt::format("in dates like \"{}\" either the day or the month may come first: give "
                  "--date-order dmy or mdy",
                  example));
}

}  // namespace

DatedTable::DatedTable(std::string_view bytes, const std::string& date_order) {
  const std::string text = decode_text(bytes);
  separator_ = best_separator(text);
  std::vector<TextRow> lines = rows_of(text, separator_, text.size());
  std::map<size_t, size_t> widths;
  for (const TextRow& row : std::span(lines).first(std::min(lines.size(), kLinesJudged))) {
    if (looks_like_data(row)) ++widths[row.cells.size()];
  }
  const size_t width = std::max_element(widths.begin(), widths.end(), [](auto a, auto b) {
                         return a.second < b.second;
                       })->first;
  auto first = std::find_if(lines.begin(), lines.end(), [&](const TextRow& row) {
    return looks_like_data(row) &&
           (separator_ != ' ' || row.cells.size() == width || parse_date(row.cells[0]));
  });
  // A first row that is mistyped must not pass for a title.
  const Names cells = first->cells;
  while (first != lines.begin() && (first - 1)->cells[0].find_first_of("0123456789") == 0) --first;
  const Names header = header_among({lines.begin(), first}, width);
  name_columns(header, separator_ == ' ' || header.empty() ? width : header.size());

  size_t date_column = find(kDateWords).value_or(cells.size());
  if (date_column >= cells.size() || !parse_date(cells[date_column])) {
    const auto is_date = [](const std::string& cell) { return parse_date(cell).has_value(); };
    date_column = std::find_if(cells.begin(), cells.end(), is_date) - cells.begin();
  }
  take_rows({first, lines.end()}, header, date_column);
  read_months(date_column, date_order);
}

void DatedTable::name_columns(Names header, size_t width) {
  // Blanks split a title such as "TLT Anomaly (K)", which is safe to mend only if it is alone.
  if (header.size() > width && width <= 3) {
    header[width - 1] = join({header.begin() + width - 1, header.end()}, " ");
    header.resize(width);
  }
  std::string group;  // UAH's titles run "Globe Land Ocean NH Land Ocean"
  for (size_t i = 0; i < width; ++i) {
    const std::string name = header.size() == width ? header[i] : fmt::format("column {}", i + 1);
    const bool repeated = std::count(header.begin(), header.end(), name) > 1 && !name.empty();
    columns_.push_back(repeated ? fmt::format("{} {}", group, name) : name);
    if (!repeated) group = name;
  }
}

void DatedTable::take_rows(std::span<TextRow> lines, const Names& header, size_t date_column) {
  const TextRow* undated = nullptr;  // fine below the table, but not within it
  for (TextRow& row : lines) {
    if (is_comment(row) || row.cells == header) continue;
    const std::string date = date_column < row.cells.size() ? row.cells[date_column] : "";
    const bool dated = parse_date(date).has_value();
    if (!dated && undated == nullptr) undated = &row;
    const bool mistyped = !dated && date.find_first_of("0123456789") == 0;
    if (mistyped || (dated && undated != nullptr)) {
      const TextRow& bad = mistyped ? row : *undated;
      throw BadInput(fmt::format("line {}: \"{}\" has no date such as 1979-01 in column {}",
                                 bad.line, join(bad.cells, " "), date_column + 1));
    }
    if (!dated) continue;
    if (row.cells.size() > columns_.size() ||
        (separator_ == ' ' && row.cells.size() < columns_.size())) {
      throw BadInput(
          fmt::format("line {}: {} cells, but the table has {} columns{}", row.line,
                      row.cells.size(), columns_.size(),
                      separator_ == ',' ? "; with decimal commas, separate by semicolons" : ""));
    }
    row.cells.resize(columns_.size());
    rows_.push_back(std::move(row));
  }
  if (rows_.empty()) throw BadInput("has no rows below its header");
}

std::optional<size_t> DatedTable::find_month_column(size_t year_column) const {
  const std::optional<size_t> named = find("month mon mo mm");
  if (named && named != year_column) return named;
  std::set<std::string> years;
  for (const TextRow& row : rows_) years.insert(row.cells[year_column]);
  for (const size_t column : {year_column + 1, year_column - 1}) {
    const auto is_month = [&](const TextRow& row) {
      return parse_month_of_year(row.cells[column]) > 0;
    };
    if (years.size() < rows_.size() && column < columns_.size() &&
        std::all_of(rows_.begin(), rows_.end(), is_month)) {
      return column;
    }
  }
  return std::nullopt;
}

void DatedTable::read_months(size_t date_column, const std::string& date_order) {
  std::vector<WrittenDate> dates;
  for (const TextRow& row : rows_)
    dates.push_back(parse_date(row.cells[date_column]).value_or(WrittenDate{0}));
  const bool day_first = date_order.empty() ? is_day_first(dates, rows_.back().cells[date_column])
                                            : date_order == "dmy";
  const std::optional<size_t> month_column = find_month_column(date_column);
  for (size_t i = 0; i < dates.size(); ++i) {
    int month = day_first && dates[i].other != 0 ? dates[i].other : std::max(1, dates[i].month);
    const std::string& cell = rows_[i].cells[month_column.value_or(date_column)];
    if (month_column && (dates[i].month == 0 || parse_month_of_year(cell) > 0))
      month = parse_month_of_year(cell);
    if (month < 1 || month > 12) {
      throw BadInput(fmt::format("line {}: \"{}\" does not give a month", rows_[i].line, cell));
    }
    months_.push_back(month_number(dates[i].year, month));
  }
  columns_[date_column] = columns_[month_column.value_or(date_column)] = "";
  for (const char* word : {"year", "day", "date", "time"}) {
    if (const std::optional<size_t> column = find(word)) columns_[*column] = "";
  }
}

std::optional<size_t> DatedTable::find(std::string_view words) const {
  return find_word(columns_, words);
}

bool DatedTable::is_numeric(size_t column) const {
  return std::any_of(rows_.begin(), rows_.end(), [&](const TextRow& row) {
    return !std::isnan(cell_number(row.cells[column]).value_or(kMissing));
  });
}

double DatedTable::number(size_t row, size_t column) const {
  const std::string& cell = rows_[row].cells[column];
  if (const std::optional<double> value = cell_number(cell)) return *value;
  throw BadInput(fmt::format("line {}: \"{}\" in column {} is not a number", rows_[row].line, cell,
                             columns_[column]));
}

double DatedTable::measurement(size_t row, size_t column) const {
  const double value = number(row, column);
  const double size = std::abs(value);
  const bool fill = size >= 999 || size == 99 || (size >= 99.9 && size < 100) || value == -9.99 ||
                    value == -9.999;
  return fill ? kMissing : value;
}

}  // namespace mwcdr::analyse
