// Tables of months: their rows, and the checks on platforms and layers.
#include "method/month_table.hpp"

#include <fmt/core.h>

#include <mwcdr/instrument.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::merge {
namespace {

// The second line of columns is that of quality.csv.
Table read_month_table(const std::string& path) {
  return Table::read_with(path, {"platform first last",
                                 "action layers note instrument channel "
                                 "start end scope check input",
                                 true});
}

// Of a table of findings, only the whole months that were dropped concern a merge.
std::vector<size_t> rows_of_months(const Table& table) {
  constexpr size_t kMostRows = 20'000;  // one for every month of every satellite is 3000
  std::vector<size_t> rows;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (table.find("scope") && (table.choice(row, "scope", {"months", "scans"}) != 0 ||
                                table.choice(row, "action", {"drop", "doubt", "repair"}) != 0)) {
      continue;
    }
    // Else a row of scans would pass for its whole month, or for all months.
    for (const char* column : {"start", "end"}) {
      if (table.find("scope") || !table.has(row, column)) continue;
      throw BadInput(table.where(row) + ": a row with a start or an end needs the column scope");
    }
    rows.push_back(row);
  }
  if (rows.size() <= kMostRows) return rows;
  throw BadInput(fmt::format("{}: is over the limit of {} rows", table.name(), kMostRows));
}

std::string letters_of(const std::string& name) {
  std::string letters = upper(name);
  std::erase_if(letters, [](char letter) { return letter < 'A' || letter > 'Z'; });
  return letters;
}

// Grids may be of a satellite that no plugin lists, so the merge itself looks for such a name. It
// is refused here if it can only be a slip: alone in its row, or close to a listed one and not
// just of another number.
std::string read_platform(const Context& context, const Table& table, size_t row) {
  const std::string& typed = table.text(row, "platform");
  if (std::string name = platform_with(context, "platform", typed); !name.empty()) return name;
  const Names listed = listed_platforms(context);
  const auto in_series = [&](const std::string& name) {
    return letters_of(name) == letters_of(typed);
  };
  const bool is_bare =
      !table.has(row, "first") && !table.has(row, "last") && !table.has(row, "action");
  const std::string hint = suggestion(typed, listed);
  if (!typed.empty() && typed != "\"" && !is_bare &&
      (hint.empty() || std::any_of(listed.begin(), listed.end(), in_series)))
    return typed;
  throw BadInput(
      fmt::format("{}: the platform {} is not known{}", table.where(row), in_quotes(typed), hint));
}

// Those that the instruments have, and those named or at hand, which may be the user's own.
Names known_layers(const Context& context, const Names& at_hand) {
  Names layers = split(upper(context.text("layer")), ", ");
  layers.insert(layers.end(), at_hand.begin(), at_hand.end());
  for (const std::string& platform : listed_platforms(context)) {
    for (const std::string& instrument : split(platform_fact(context, platform, "instruments"))) {
      for (const Layer& found : find_layers(context, instrument, Method{}))
        layers.push_back(found.name);
    }
  }
  std::erase_if(layers, [](const std::string& name) { return name.empty() || name == "ALL"; });
  std::sort(layers.begin(), layers.end());
  layers.erase(std::unique(layers.begin(), layers.end()), layers.end());
  return layers;
}

// Empty for all.
Names layers_in(const Table& table, size_t row, const char* column) {
  if (!table.find(column)) return {};
  Names layers = split(upper(plain_marks(table.text(row, column))), " \t\n,;+/&|");
  std::erase(layers, "AND");
  if (layers == Names{"ALL"} || layers == Names{"*"}) return {};
  // Marks alone name no layer, and must not pass for all.
  if (layers.empty() && !table.text(row, column).empty()) return {table.text(row, column)};
  return layers;
}

bool are_among(const Names& names, const Names& known) {
  return std::ranges::all_of(
      names, [&](const std::string& name) { return std::ranges::count(known, name) > 0; });
}

void check_layers(const Table& table, const Names& known) {
  for (const size_t row : rows_of_months(table)) {
    const Names layers = layers_in(table, row, "layers");
    if (!are_among(layers, known)) table.refuse(row, "layers", "all, or some of " + join(known));
    const Names noted = layers_in(table, row, "note");
    if (layers.empty() || !are_among(noted, known) || are_among(noted, layers)) continue;
    throw BadInput(fmt::format("{}: the note {} looks like more layers; separate layers by blanks",
                               table.where(row), in_quotes(table.text(row, "note"))));
  }
}

MonthRule read_rule(const Context& context, const Table& table, size_t row) {
  const auto month = [&](const char* column, int open) {
    return table.has(row, column) ? table.month(row, column) : open;
  };
  const auto names_one = [&](const char* column) {
    return table.has(row, column) && !same_name(table.text(row, column), "all");
  };
  const bool has_action = table.find("action") && !table.text(row, "action").empty();
  MonthRule rule{
      read_platform(context, table, row),
      static_cast<MonthRule::Action>(
          has_action ? table.choice(row, "action", {"use", "drop", "doubt", "restore"}) : 0),
      {month("first", Months().first), month("last", Months().last)},
      table.has(row, "note") ? table.text(row, "note") : "",
      names_one("instrument") ? table.text(row, "instrument") : "",
      names_one("channel") ? table.whole_number(row, "channel", 1, 9999) : 0};
  if (rule.months.empty()) throw BadInput(table.where(row) + ": the first month is after the last");
  const Names carried = split(platform_fact(context, rule.platform, "instruments"));
  if (!rule.instrument.empty() && !carried.empty()) {
    rule.instrument = carried[table.choice(row, "instrument", carried)];
  }
  return rule;
}

}  // namespace

MonthTable read_month_rules(const Context& context, const std::string& name,
                            const std::string& layer) {
  const Table& table = context.table(name, read_month_table);
  // The user's own table waits for the grids, in check_own_month_table.
  if (name != context.text("months")) check_layers(table, known_layers(context, {layer}));
  MonthTable found{.is_of_findings = table.find("scope").has_value()};
  for (const size_t row : rows_of_months(table)) {
    const MonthRule rule = read_rule(context, table, row);
    const Names layers = layers_in(table, row, "layers");
    if (layers.empty() || are_among({layer}, layers)) found.rules.push_back(rule);
  }
  return found;
}

void check_own_month_table(const Context& context, const Names& at_hand) try {
  const std::string name = context.text("months");
  if (name.empty()) return;
  const Table& table = context.table(name, read_month_table);
  check_layers(table, known_layers(context, at_hand));
  if (const size_t others = table.rows() - rows_of_months(table).size(); others > 0) {
    context.note(
        fmt::format("{}: {} rows drop no whole month, and are passed over; --bad-periods "
                    "takes those that drop scans",
                    name, others));
  }
} catch (const BadInput& error) {
  throw Error(error.what());
}

}  // namespace mwcdr::merge
