// Reads a table of bad periods, and passes over the rows of a quality.csv that drop no period.
#include "bad_periods.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/instrument.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_times.hpp>

namespace mwcdr::screen {
namespace {

constexpr const char* kListed = "listed";

// A table of the user's own may have a column `action` for remarks.
bool is_of_findings(const Table& table) {
  return table.find("action") && (table.find("check") || table.find("scope"));
}

std::string cell_or_empty(const Table& table, size_t row, const char* column) {
  return table.has(row, column) ? table.text(row, column) : "";
}

bool drops_a_period(const Table& table, size_t row) {
  if (!is_of_findings(table))
    return !is_one_of(lower(cell_or_empty(table, row, "action")), "doubt repair");
  // A month that was thin may have filled since, and none of its scans was wrong.
  return table.choice(row, "action", {"drop", "doubt", "repair"}) == 0 &&
         !same_name(cell_or_empty(table, row, "check"), "thin") && table.has(row, "platform") &&
         (table.has(row, "start") || table.has(row, "end"));
}

// Sets the instrument, channel and layers, if the row has them.
void read_scope(const Context& context, const Table& table, size_t row, Finding& period) {
  const auto is_given = [&](const char* column) {
    return table.has(row, column) && !same_name(table.text(row, column), "all");
  };
  if (is_given("layers")) period.layers = split(upper(table.text(row, "layers")), " \t\n,;+");
  if (is_given("channel")) period.channel = table.whole_number(row, "channel", 1, 9999);
  if (!is_given("instrument")) {
    if (period.channel == 0 || is_of_findings(table)) return;
    throw BadInput(table.where(row) + ": a channel needs its instrument");
  }
  const Names carried = split(platform_fact(context, period.platform, "instruments"));
  const Instrument& instrument =
      find_instrument(context, carried.empty() ? table.text(row, "instrument")
                                               : carried[table.choice(row, "instrument", carried)]);
  period.instrument = instrument.name;
  if (period.channel != 0) check_channel(instrument, period.channel, table.where(row));
}

// A time of day at the end is included, but for a quality.csv, whose ends never are.
void read_times(const Table& table, size_t row, BadPeriod& period) {
  const double start = read_moment(table, row, "start").start;
  const Period end = read_moment(table, row, "end");
  const bool is_included = end.end == end.start && (!is_of_findings(table) || end.end == start);
  period.last = is_included ? end.end : std::nextafter(end.end, -HUGE_VAL);
  if (period.last < start) throw BadInput(table.where(row) + ": it ends before it starts");
  period.finding.period = {start, std::floor(period.last) + 1};
}

// The row's own reason goes on into this run's table.
void read_reason(const Table& table, size_t row, Finding& finding) {
  const std::string check = cell_or_empty(table, row, "check");
  const std::string note = cell_or_empty(table, row, "note");
  finding.whole_months = same_name(cell_or_empty(table, row, "scope"), "months");
  finding.input = cell_or_empty(table, row, "input");
  finding.note = check.empty() || check == kListed ? note : check + ": " + note;
  if (finding.note.empty()) finding.note = "in the table of bad periods";
}

}  // namespace

BadPeriods read_bad_periods(const Context& context, const std::string& path) {
  const Table table = Table::read_with(path, {"platform start end", "instrument channel"});
  for (const char* other_word : {"sensor", "band"}) {
    if (!table.find(other_word) || (table.find("instrument") && table.find("channel"))) continue;
    throw BadInput(fmt::format("name the column \"{}\" instrument or channel, or add both of those",
                               other_word));
  }
  BadPeriods all;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (!drops_a_period(table, row)) continue;
    // A run may have been of the user's own satellite, which no table lists.
    const std::string& platform =
        is_of_findings(table) ? all.platforms.any(context, table, row, table.text(row, "platform"))
                              : all.platforms.listed(context, table, row);
    BadPeriod period{{Action::kDrop, kListed, platform}, 0};
    read_times(table, row, period);
    read_scope(context, table, row, period.finding);
    read_reason(table, row, period.finding);
    all.periods.push_back(period);
  }
  return all;
}

}  // namespace mwcdr::screen
