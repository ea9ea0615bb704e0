// Guesses a dated table's separator, header, first row and column of dates.
#include "dated_layout.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_dates.hpp>
#include <mwcdr/typed_numbers.hpp>
#include <mwcdr/typed_rows.hpp>

namespace mwcdr::published {
namespace {

constexpr const char* kDateWords = "year yr yyyy date time datetime yyyymm month period";

bool starts_with_digit(std::string_view cell) { return cell.find_first_of("0123456789") == 0; }

// A date and a number, and not many more words than those.
bool looks_like_data(const TypedRows& rows, size_t row) {
  if (rows.is_comment(row) || rows.width(row) < 2) return false;
  size_t dates = 0;
  size_t numbers = 0;
  size_t words = 0;
  for (size_t column = 0; column < rows.width(row); ++column) {
    const std::string_view cell = rows.cell(row, column);
    if (cell.empty()) continue;
    ++(dates == 0 && typed_date(cell) ? dates : typed_number(cell) ? numbers : words);
  }
  return dates > 0 && numbers > 0 && words <= numbers + 1;
}

// A separator, with the rows of the text's start that it makes look like data.
struct Reading {
  TypedRows rows;
  std::vector<size_t> data{};
};

bool names_date(const TypedRows& rows, size_t row) {
  return rows.width(row) > 1 && find_titled(rows.cells(row), kDateWords);
}

// A table with a heading for dates is ours even if no row can be read, so that the cell is named.
std::optional<Reading> reading_by_header(std::string_view text) {
  for (const char separator : {'\t', ';', '|', ','}) {
    TypedRows rows = TypedRows::sample(text, separator);
    for (size_t row = 0; row + 2 < rows.size(); ++row) {
      if (rows.width(row + 1) != rows.width(row) || rows.width(row + 2) != rows.width(row) ||
          rows.is_comment(row + 1) || !names_date(rows, row)) {
        continue;
      }
      return Reading{std::move(rows), {row + 1}};
    }
  }
  return std::nullopt;
}

Reading best_reading(std::string_view text) {
  std::optional<Reading> best;
  for (const char separator : kSeparators) {
    if (separator != ' ' && text.find(separator) == std::string_view::npos) continue;
    Reading reading{TypedRows::sample(text, separator)};
    for (size_t row = 0; row < reading.rows.size(); ++row) {
      if (looks_like_data(reading.rows, row)) reading.data.push_back(row);
    }
    // Blanks must do clearly better, since they also lie within cells.
    const size_t to_beat = best ? best->data.size() * (separator == ' ' ? 2 : 1) : 1;
    if (reading.data.size() > to_beat) best = std::move(reading);
  }
  if (!best) best = reading_by_header(text);
  if (!best) throw NotMyFormat("no rows with a date, such as 1979-01, and a number");
  return std::move(*best);
}

size_t usual_width(const Reading& reading) {
  std::map<size_t, size_t> counts;
  for (const size_t row : reading.data) ++counts[reading.rows.width(row)];
  return std::max_element(counts.begin(), counts.end(),
                          [](auto a, auto b) { return a.second < b.second; })
      ->first;
}

// A first row that is mistyped, or has no values, must not pass for a title.
size_t back_to_first_row(const TypedRows& rows, size_t first, size_t width) {
  for (; first > 0 && !names_date(rows, first - 1); --first) {
    const Names cells = rows.cells(first - 1);
    const size_t numbers = std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
      return starts_with_digit(cell) || !std::isnan(typed_number(cell).value_or(kMissing));
    });
    const bool like_a_row = cells.size() == width && rows.separator() != ' ' && !cells[0].empty() &&
                            2 * numbers >= width && typed_number(cells.back());
    if (rows.is_comment(first - 1) || !(starts_with_digit(cells[0]) || like_a_row)) break;
  }
  return first;
}

// The nearest row above the data that names a date, or else the nearest that is wide enough.
std::optional<size_t> header_above(const TypedRows& rows, size_t first, size_t width) {
  std::optional<size_t> header;
  for (size_t row = first; row-- > 0;) {
    if (names_date(rows, row)) return row;
    if (!header && rows.width(row) == width && !rows.is_comment(row)) header = row;
  }
  return header;
}

Names column_names(Names header, size_t width) {
  // Blanks split a title such as "TLT Anomaly (K)", which is safe to mend only if it is alone.
  if (header.size() > width && width <= 3) {
    header[width - 1] =
        join({header.begin() + static_cast<ptrdiff_t>(width) - 1, header.end()}, " ");
    header.resize(width);
  }
  std::map<std::string, int> uses;
  for (const std::string& name : header) ++uses[name];
  Names columns;
  std::string group;  // UAH's titles run "Globe Land Ocean NH Land Ocean"
  for (size_t i = 0; i < width; ++i) {
    const std::string name = header.size() == width ? header[i] : fmt::format("column {}", i + 1);
    const bool repeated = uses[name] > 1 && !name.empty();
    columns.push_back(repeated ? fmt::format("{} {}", group, name) : name);
    if (!repeated) group = name;
  }
  return columns;
}

// Such as temperature_sd, which is no temperature.
bool describes_another(const std::string& heading) {
  const Names words = split(heading, " _");
  return words.size() > 1 &&
         is_one_of(words.back(), "sd std stdev err error unc uncertainty flag qc count");
}

}  // namespace

std::optional<size_t> find_titled(const Names& columns, std::string_view words) {
  const std::vector<size_t> all = find_all_titled(columns, words);
  return all.empty() ? std::nullopt : std::optional(all.front());
}

std::vector<size_t> find_all_titled(const Names& columns, std::string_view words) {
  std::vector<size_t> best;
  std::pair<size_t, bool> best_rank{SIZE_MAX, true};
  for (size_t i = 0; i < columns.size(); ++i) {
    const std::string name = lower(columns[i]);
    const size_t start = name.find_first_not_of(" _([/#");
    if (start == std::string::npos) continue;
    const size_t end = std::min(name.find_first_of(" _([/#:*", start), name.size());
    const size_t word = place_among(std::string_view(name).substr(start, end - start), words);
    const size_t next = name.find_first_not_of(' ', end);
    const std::pair<size_t, bool> rank{
        word, next != std::string::npos && name[next] != '(' && name[next] != '['};
    if (word == std::string_view::npos || rank > best_rank || describes_another(name)) continue;
    if (rank < best_rank) best.clear();
    best.push_back(i);
    best_rank = rank;
  }
  return best;
}

DatedLayout find_dated_layout(std::string_view text) {
  const Reading reading = best_reading(text);
  const TypedRows& rows = reading.rows;
  const bool blanks = rows.separator() == ' ';
  const size_t width = usual_width(reading);
  const size_t sound = *std::find_if(reading.data.begin(), reading.data.end(), [&](size_t row) {
    return rows.width(row) == width || typed_date(rows.cell(row, 0)) ||
           (!blanks && rows.width(row) > 3);
  });
  const size_t first = back_to_first_row(rows, sound, width);
  const std::optional<size_t> header_row = header_above(rows, first, width);
  Names header = header_row ? rows.cells(*header_row) : Names();
  if (blanks && !header.empty() && header[0] == "#" && header.size() != width) {
    header.erase(header.begin());
  }
  // R leaves out the heading of its row names.
  if (header.size() + 1 == width && !typed_date(rows.cell(sound, 0)) &&
      typed_date(rows.cell(sound, find_titled(header, kDateWords).value_or(width) + 1))) {
    header.insert(header.begin(), "");
  }
  DatedLayout layout{rows.separator(), header_row, first, 0,
                     column_names(header, blanks || header.empty() ? width : header.size())};

  const Names cells = rows.cells(sound);
  const std::optional<size_t> titled = find_titled(layout.columns, kDateWords);
  const auto dated = std::find_if(cells.begin(), cells.end(), [](const std::string& cell) {
    return typed_date(cell).has_value();
  });
  const bool by_title = titled && (dated == cells.end() || typed_date(rows.cell(sound, *titled)));
  layout.date_column = by_title ? *titled : dated - cells.begin();
  layout.date_column = std::min(layout.date_column, layout.columns.size() - 1);
  return layout;
}

}  // namespace mwcdr::published
