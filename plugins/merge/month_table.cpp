#include "month_table.hpp"

#include <fmt/core.h>

#include <mwcdr/instrument.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::merge {
namespace {

Table read_month_table(const std::string& path) {
  constexpr size_t kMostRows = 20'000;  // one for every month of every satellite is 3000
  Table table = Table::read_with(path, {"platform first last", "action layers note", true});
  if (table.rows() <= kMostRows) return table;
  throw BadInput(fmt::format("is over the limit of {} rows", kMostRows));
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
  if (!typed.empty() && !is_bare &&
      (hint.empty() || std::any_of(listed.begin(), listed.end(), in_series)))
    return typed;
  throw BadInput(
      fmt::format("{}: the platform {} is not known{}", table.where(row), in_quotes(typed), hint));
}

// Those that the instruments have, and those that the user names, which may be the user's own.
Names known_layers(const Context& context, const std::string& layer) {
  Names layers = split(upper(context.text("layer")), ", ");
  layers.push_back(layer);
  const Method& method = find_method(context, context.text("method"));
  for (const std::string& platform : listed_platforms(context)) {
    for (const std::string& instrument : split(platform_fact(context, platform, "instruments"))) {
      for (const Layer& found : find_layers(context, instrument, method))
        layers.push_back(found.name);
    }
  }
  std::erase_if(layers, [](const std::string& name) { return name.empty() || name == "ALL"; });
  std::sort(layers.begin(), layers.end());
  layers.erase(std::unique(layers.begin(), layers.end()), layers.end());
  return layers;
}

bool holds_for(const std::string& layer, const Names& known, const Table& table, size_t row) {
  if (!table.find("layers") || table.text(row, "layers").empty()) return true;
  Names layers = split(upper(plain_marks(table.text(row, "layers"))), " \t\n,;+/&|");
  std::erase(layers, "AND");
  if (layers == Names{"ALL"} || layers == Names{"*"}) return true;
  const auto is_known = [&](const std::string& name) {
    return std::count(known.begin(), known.end(), name) > 0;
  };
  if (layers.empty() || !std::all_of(layers.begin(), layers.end(), is_known)) {
    table.refuse(row, "layers",
                 fmt::format("all, or some of {} and those given with --layer", join(known)));
  }
  return std::count(layers.begin(), layers.end(), layer) > 0;
}

}  // namespace

std::vector<MonthRule> read_month_rules(const Context& context, const std::string& name,
                                        const std::string& layer) {
  const Table& table = context.table(name, read_month_table);
  const Names known = known_layers(context, layer);
  std::vector<MonthRule> rules;
  for (size_t row = 0; row < table.rows(); ++row) {
    const auto month = [&](const char* column, int open) {
      return table.has(row, column) ? table.month(row, column) : open;
    };
    const bool has_action = table.find("action") && !table.text(row, "action").empty();
    const MonthRule rule{read_platform(context, table, row),
                         !has_action || table.choice(row, "action", {"use", "drop"}) == 0,
                         {month("first", kAllTime.first), month("last", kAllTime.last)},
                         table.has(row, "note") ? table.text(row, "note") : ""};
    if (rule.months.first > rule.months.last) {
      throw BadInput(table.where(row) + ": the first month is after the last");
    }
    if (holds_for(layer, known, table, row)) rules.push_back(rule);
  }
  return rules;
}

}  // namespace mwcdr::merge
