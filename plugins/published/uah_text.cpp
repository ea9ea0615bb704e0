// Parses UAH's maps: a title for each month, and then its anomalies in fixed-width fields.
#include "uah_text.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::published {
namespace {

constexpr size_t kMostBytes = size_t{128} << 20;  // A year has 0.6 MiB.
constexpr size_t kTitleField = 12;
constexpr size_t kValueField = 5;  // -9999 fills it, so blanks cannot be relied on
constexpr size_t kValuesInLine = 16;
constexpr size_t kLinesInMap = kCells / kValuesInLine;

std::vector<std::string_view> filled_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (size_t start = 0; start < text.size();) {
    const size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = text.substr(start, end - start);
    if (!trim(line).empty()) lines.push_back(line.substr(0, line.find_last_not_of(" \r") + 1));
    start = end + 1;
  }
  return lines;
}

std::optional<int> title_month(std::string_view line) {
  if (line.size() < 3 * kTitleField) return std::nullopt;
  return parse_month(fmt::format("{}-{}", trim(line.substr(kTitleField, kTitleField)),
                                 trim(line.substr(2 * kTitleField, kTitleField))));
}

// Appends a line's anomalies.
void read_line(std::string_view line, size_t number, int month, std::vector<float>& anomalies) {
  for (size_t field = 0; field < kValuesInLine; ++field) {
    const std::optional<double> hundredths =
        line.size() == kValuesInLine * kValueField
            ? parse_number(line.substr(field * kValueField, kValueField))
            : std::nullopt;
    if (!hundredths || std::abs(*hundredths) > 9999) {
      throw BadInput(fmt::format("line {} of the map for {} is not 16 numbers of width 5", number,
                                 format_month(month)));
    }
    anomalies.push_back(*hundredths == -9999 ? kMissing : static_cast<float>(*hundredths / 100));
  }
}

}  // namespace

bool looks_like_uah_maps(std::string_view head) {
  head = head.substr(0, 1024);
  if (!could_be_text(head)) return false;
  const std::string text = decode_text(head);
  const std::vector<std::string_view> lines = filled_lines(text);
  return lines.size() > 2 && title_month(lines[0]) &&
         lines[1].size() == kValuesInLine * kValueField;
}

UahMaps parse_uah_maps(std::string_view bytes) {
  check_size(bytes.size(), kMostBytes);
  const std::string text = decode_text(bytes);
  const std::vector<std::string_view> lines = filled_lines(text);
  if (lines.empty()) throw BadInput("holds no map");
  UahMaps maps;
  const auto cut = [](size_t title) {
    return BadInput(fmt::format("map {} is cut short, or lacks its year and month",
                                title / (kLinesInMap + 1) + 1));
  };
  for (size_t title = 0; title < lines.size(); title += kLinesInMap + 1) {
    const std::optional<int> month = title_month(lines[title]);
    if (!month) throw cut(title);
    maps.months.push_back(*month);
    for (size_t line = 1; line <= kLinesInMap; ++line) {
      if (title + std::min(line + 1, kLinesInMap) >= lines.size()) throw cut(title);
      read_line(lines[title + line], line, *month, maps.anomalies);
    }
  }
  for (auto row = maps.anomalies.begin(); row != maps.anomalies.end(); row += kColumns) {
    std::rotate(row, row + kColumns / 2, row + kColumns);  // UAH starts at 180 W
  }
  const Names label = split(lines[0].substr(3 * kTitleField));
  if (!label.empty() && label[0].size() == 2)
    maps.layer = label[0] == "TP" ? "TTS" : "T" + label[0];
  return maps;
}

}  // namespace mwcdr::published
