#include "result_table.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_rows.hpp>

namespace mwcdr::analyse {
namespace {

std::string one_line(const std::string& text) {
  std::string line = printable(decode_text(text));
  std::replace_if(
      line.begin(), line.end(), [](char letter) { return letter == '\n' || letter == '\t'; }, ' ');
  return line;
}

std::string number_text(const Cell& cell, int most_decimals, const char* missing) {
  if (!std::isfinite(cell.number)) return missing;
  return fmt::format("{:.{}f}", cell.number, std::min(cell.decimals, most_decimals));
}

std::string csv_cell(const Cell& cell) {
  if (cell.decimals >= 0) return number_text(cell, 6, "");
  return csv_text(one_line(cell.text));
}

std::string json_cell(const Cell& cell) {
  if (cell.decimals >= 0) return number_text(cell, 6, "null");
  std::string quoted = "\"";
  for (const char letter : one_line(cell.text)) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter;
  }
  return quoted + '"';
}

}  // namespace

std::string ResultTable::as_text() const {
  if (!own_text.empty()) return own_text;
  Names lines(rows.size() + 1);
  for (size_t column = 0; column < columns.size(); ++column) {
    Names texts = {one_line(columns[column])};
    size_t width = 0;
    for (const std::vector<Cell>& row : rows) {
      texts.push_back(row[column].decimals < 0 ? one_line(row[column].text)
                                               : number_text(row[column], 4, "-"));
      width = std::max(width, texts.back().size());
    }
    if (width == 0) continue;
    width = std::max(width, texts[0].size());
    for (size_t i = 0; i < lines.size(); ++i) {
      lines[i] += rows[0][column].decimals < 0 ? fmt::format("{:<{}}  ", texts[i], width)
                                               : fmt::format("{:>{}}  ", texts[i], width);
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  return title + "\n" + join(lines, "\n") + "\n";
}

std::string ResultTable::as_csv() const {
  std::string text;
  const auto add = [&](const std::vector<Cell>& row) {
    for (const Cell& cell : row) text += csv_cell(cell) + (&cell == &row.back() ? "\n" : ",");
  };
  add({columns.begin(), columns.end()});
  for (const std::vector<Cell>& row : rows) add(row);
  return text;
}

std::string ResultTable::row_as_json(size_t row, std::string_view between) const {
  Names members(columns.size());
  for (size_t i = 0; i < columns.size(); ++i)
    members[i] = json_cell(columns[i]) + ": " + json_cell(rows[row][i]);
  return join(members, between);
}

std::string ResultTable::as_json() const {
  Names objects(rows.size());
  for (size_t row = 0; row < rows.size(); ++row) objects[row] = "{" + row_as_json(row, ", ") + "}";
  return fmt::format("\"{}\": [\n    {}\n  ]", name, join(objects, ",\n    "));
}

}  // namespace mwcdr::analyse
