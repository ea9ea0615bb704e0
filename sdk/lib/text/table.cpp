#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>
#include <mwcdr/error.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

struct Line {
  size_t number;
  std::vector<std::string> cells;
};

// A blank as `separator` stands for any run of blanks and tabs.
std::vector<std::string> split_cells(std::string_view line, char separator) {
  if (separator == ' ') return split(line);
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"' && quoted && line.substr(i + 1).starts_with('"')) {
      cells.back() += line[i++];
    } else if (line[i] == '"' && (quoted || trim(cells.back()).empty())) {
      quoted = !quoted;
    } else if (line[i] == separator && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += line[i];
    }
  }
  for (std::string& cell : cells) cell = std::string(trim(cell));
  return cells;
}

size_t filled_cells(const Line& line) {
  return std::count_if(line.cells.begin(), line.cells.end(),
                       [](const std::string& cell) { return !cell.empty(); });
}

std::vector<Line> split_lines(std::string_view text, char separator) {
  std::vector<Line> lines;
  for (size_t start = 0, number = 1; start < text.size(); ++number) {
    const size_t end = std::min(text.find('\n', start), text.size());
    Line line{number, split_cells(text.substr(start, end - start), separator)};
    if (filled_cells(line) > 0 && !line.cells.front().starts_with('#')) {
      lines.push_back(std::move(line));
    }
    start = end + 1;
  }
  return lines;
}

// The commonest number of cells above one, and how many lines have it.
std::pair<size_t, size_t> usual_width(const std::vector<Line>& lines) {
  std::map<size_t, size_t> counts;
  for (const Line& line : lines) ++counts[line.cells.size()];
  std::pair<size_t, size_t> best{1, 0};
  for (const auto& [width, count] : counts) {
    if (width > 1 && count >= best.second) best = {width, count};
  }
  return best;
}

// The first that splits most lines alike. Commas come late, since they may be decimal.
char find_separator(std::string_view text) {
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const std::vector<Line> lines = split_lines(text, separator);
    if (2 * usual_width(lines).second > lines.size()) return separator;
  }
  return ',';
}

}  // namespace

Table::Table(std::string_view bytes, std::string name) : name_(std::move(name)) {
  const std::string text = decode_text(bytes);
  const char separator = find_separator(text);
  decimal_comma_ = separator != ',';
  std::vector<Line> lines = split_lines(text, separator);
  if (lines.empty()) throw BadInput(name_ + ": the table is empty");
  // A title is narrower than the table, or is one cell that a spreadsheet has padded.
  const size_t width = usual_width(lines).first;
  auto header = std::find_if(lines.begin(), lines.end(), [&](const Line& line) {
    return line.cells.size() >= width && filled_cells(line) > 1;
  });
  if (header == lines.end()) header = lines.begin();
  columns_ = header->cells;
  for (auto line = header + 1; line != lines.end(); ++line) {
    while (line->cells.size() > columns_.size() && line->cells.back().empty()) {
      line->cells.pop_back();
    }
    if (line->cells.size() > columns_.size()) {
      throw BadInput(fmt::format("{}, line {}: {} cells, but the header on line {} has {}", name_,
                                 line->number, line->cells.size(), header->number,
                                 columns_.size()));
    }
    line->cells.resize(columns_.size());
    lines_.push_back(line->number);
    rows_.push_back(std::move(line->cells));
  }
}

Table Table::read(const std::string& path) { return {read_file(path), path}; }

std::optional<size_t> Table::find(std::string_view column) const {
  for (size_t i = 0; i < columns_.size(); ++i) {
    if (same_name(columns_[i], column)) return i;
  }
  return std::nullopt;
}

size_t Table::column(std::string_view column) const {
  if (const std::optional<size_t> index = find(column)) return *index;
  throw BadInput(fmt::format("{}: no column \"{}\" among {}", name_, column, join(columns_)));
}

double Table::number(size_t row, size_t column) const {
  std::string cell = lower(text(row, column));
  for (const char* missing : {"", "na", "n/a", "#n/a", "nan", "null", "none", "-"}) {
    if (cell == missing) return std::numeric_limits<double>::quiet_NaN();
  }
  if (decimal_comma_) std::replace(cell.begin(), cell.end(), ',', '.');
  if (const std::optional<double> value = parse_number(cell)) return *value;
  throw BadInput(fmt::format("{}: \"{}\" in column {} is not a number", where(row),
                             text(row, column), columns_[column]));
}

std::string Table::where(size_t row) const {
  return fmt::format("{}, line {}", name_, lines_[row]);
}

}  // namespace mwcdr
