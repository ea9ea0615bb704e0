// UAH's yearly files of monthly anomaly maps, such as tltmonamg.2015_5.6.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"

namespace mwcdr::analyse {
namespace {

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

void read_map(std::span<const std::string_view> lines, int month, std::span<float> map) {
  for (size_t cell = 0; cell < map.size(); ++cell) {
    const std::string_view line = lines[cell / kValuesInLine];
    const std::optional<double> hundredths =
        line.size() == kValuesInLine * kValueField
            ? parse_number(line.substr(cell % kValuesInLine * kValueField, kValueField))
            : std::nullopt;
    if (!hundredths) {
      throw BadInput(fmt::format("line {} of the map for {} is not 16 numbers of width 5",
                                 cell / kValuesInLine + 1, format_month(month)));
    }
    const size_t column = (cell + kColumns / 2) % kColumns;  // UAH starts at 180 W
    if (*hundredths != -9999)
      map[cell - cell % kColumns + column] = static_cast<float>(*hundredths / 100);
  }
}

class UahGrid : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {.name = "uah-grid",
            .summary = "Reads UAH's anomaly maps in fixed-width text",
            .kind = MWCDR_KIND_DECODER};
  }
  static Probe probe(const Input& input) {
    const std::string_view start = as_characters(input.head).substr(0, 512);
    if (!could_be_text(start)) return {0};
    const std::string head = decode_text(start);
    const std::vector<std::string_view> lines = filled_lines(head);
    const bool mine =
        lines.size() > 2 && title_month(lines[0]) && lines[1].size() == kValuesInLine * kValueField;
    return {mine ? 80 : 0};
  }

  void survey(const Input& /*input*/) override { context().add_part({.content = "anomalies"}); }

  void decode(const Input& input, const Part& /*part*/) override {
    const std::string text = decode_text(as_characters(context().input_bytes()));
    const std::vector<std::string_view> lines = filled_lines(text);
    std::vector<int> months;
    for (size_t line = 0; line < lines.size(); line += kLinesInMap + 1) {
      const std::optional<int> month = title_month(lines[line]);
      if (!month || line + kLinesInMap >= lines.size()) {
        throw BadInput(
            fmt::format("map {} is cut short, or lacks its year and month", months.size() + 1));
      }
      months.push_back(*month);
    }
    if (months.empty()) throw BadInput("holds no map");
    Dataset maps("anomalies");
    // Only the name tells the version, and years of two versions must not be joined.
    const std::string_view version = input.name.substr(input.name.rfind('_') + 1, 3);
    maps.set_text("series_of_files",
                  parse_number(version) ? fmt::format("UAH {}", version) : "UAH");
    const Names label = split(lines[0].substr(3 * kTitleField));
    if (!label.empty() && label[0].size() == 2)
      maps.set_text("layer", label[0] == "TP" ? "TTS" : "T" + label[0]);
    add_month_coordinate(maps, months);
    add_cell_coordinates(maps);
    const auto values = maps.add<float>("brightness_temperature", {"time", "latitude", "longitude"},
                                        "K", "brightness temperature anomaly");
    for (size_t i = 0; i < months.size(); ++i) {
      read_map(std::span(lines).subspan(i * (kLinesInMap + 1) + 1), months[i],
               values.subspan(i * kCells, kCells));
    }
    context().emit(std::move(maps));
  }
};

}  // namespace

const mwcdr_step* uah_grid_step() { return describe<UahGrid>(); }

}  // namespace mwcdr::analyse
