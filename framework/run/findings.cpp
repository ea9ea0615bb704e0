// Orders findings, and writes and reads their table.
#include "run/findings.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_rows.hpp>
#include <mwcdr/typed_times.hpp>
#include <tuple>

#include "core/files.hpp"

namespace mwcdr::host {
namespace {

constexpr std::string_view kFindingColumns =
    "platform instrument channel layers start end first last scope action check input note";
const Names kActionWords = {"drop", "doubt", "repair"};
const Names kScopeWords = {"scans", "months"};

std::string on_one_line(std::string_view text) {
  return join(split(printable(decode_text(printable(text))), "\n\t"), " ");
}

std::string period_cells(Period period) {
  if (period.start >= period.end) return ",,,";
  return fmt::format("{},{},{},{}", format_time(period.start), format_time(period.end),
                     format_month(month_of(period.start)), format_month(month_of(period.end - 1)));
}

Finding finding_in(const Table& table, size_t row) {
  Finding finding{static_cast<Action>(table.choice(row, "action", kActionWords)),
                  table.text(row, "check"), table.text(row, "platform"),
                  table.text(row, "instrument")};
  if (table.has(row, "channel")) finding.channel = table.whole_number(row, "channel", 1, INT32_MAX);
  finding.layers = split(table.text(row, "layers"));
  if (table.has(row, "start"))
    finding.period = {read_moment(table, row, "start").start, read_moment(table, row, "end").end};
  finding.whole_months = table.choice(row, "scope", kScopeWords) == 1;
  finding.input = table.text(row, "input");
  finding.note = table.text(row, "note");
  return as_in_table(finding);
}

}  // namespace

bool TableOrder::operator()(const Finding& first, const Finding& second) const {
  const auto key = [](const Finding& row) {
    return std::tie(row.platform, row.period.start, row.period.end, row.instrument, row.channel,
                    row.layers, row.whole_months, row.action, row.check, row.input, row.note);
  };
  return key(first) < key(second);
}

Finding as_in_table(Finding finding) {
  // The years that a table's dates may have.
  const Period period{std::max(std::floor(finding.period.start), time_of(1957, 1, 1)),
                      std::min(std::ceil(finding.period.end), time_of(2200, 1, 1))};
  const bool has_period = finding.period.start < finding.period.end && period.start < period.end;
  finding.period = has_period ? period : Period{};
  finding.channel = std::max(finding.channel, 0);
  finding.input = file_name(finding.input);
  for (std::string* text :
       {&finding.check, &finding.platform, &finding.instrument, &finding.input, &finding.note})
    *text = on_one_line(*text);
  finding.layers = split(on_one_line(join(finding.layers, " ")));
  return finding;
}

std::string table_text(const Findings& findings) {
  std::string text = join(split(kFindingColumns), ",") + "\n";
  for (const Finding& row : findings) {
    text += fmt::format(
        "{},{},{},{},{},{},{},{},{},{}\n", csv_text(row.platform), csv_text(row.instrument),
        row.channel > 0 ? std::to_string(row.channel) : "", csv_text(join(row.layers, " ")),
        period_cells(row.period), kScopeWords[row.whole_months ? 1 : 0],
        kActionWords[static_cast<size_t>(row.action)], csv_text(row.check), csv_text(row.input),
        csv_text(row.note));
  }
  return text;
}

Findings read_findings(std::string_view bytes, const std::string& name) {
  const Table table(bytes, name, {kFindingColumns});
  Findings findings;
  for (size_t row = 0; row < table.rows(); ++row) findings.insert(finding_in(table, row));
  return findings;
}

}  // namespace mwcdr::host
