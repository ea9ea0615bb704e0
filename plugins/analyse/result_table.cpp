// Writes cells as aligned text, as CSV that is safe to open in a spreadsheet, and as JSON.
#include "result_table.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_rows.hpp>
#include <nlohmann/json.hpp>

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

using Json = nlohmann::ordered_json;

// A number is rounded as in CSV.
Json json_cell(const Cell& cell) {
  if (cell.decimals < 0) return one_line(cell.text);
  const std::optional<double> number = parse_number(number_text(cell, 6, ""));
  if (!number) return nullptr;
  return cell.decimals == 0 ? Json(static_cast<int64_t>(*number)) : Json(*number);
}

// Members are appended, since a search for each name would be slow with thousands of columns.
Json json_row(const Names& columns, const std::vector<Cell>& row) {
  Json::object_t members;
  members.reserve(columns.size());
  for (size_t i = 0; i < columns.size(); ++i)
    members.emplace_back(one_line(columns[i]), json_cell(row[i]));
  return members;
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

std::string json_document(const std::vector<ResultTable>& tables) {
  const ResultTable& first = tables.front();
  Json document = first.rows.empty() ? Json::object() : json_row(first.columns, first.rows[0]);
  for (const ResultTable& table : tables) {
    Json rows = Json::array();
    for (const std::vector<Cell>& row : table.rows) rows.push_back(json_row(table.columns, row));
    document[table.name] = std::move(rows);
  }
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace mwcdr::analyse
