// Turns a method's keys and the user's options into rules.
#include "method/options.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_dates.hpp>

#include "method/chosen_terms.hpp"
#include "method/month_table.hpp"

namespace mwcdr::merge {
namespace {

// The terms add theirs.
constexpr const char* kMergeKeys =
    "based_on layers version months reruns error_model thin_share pentad_share one_family steps "
    "together reference join_degree";

Months read_span(const std::string& first, const std::string& last, const std::string& where) {
  const auto month = [&](const std::string& text, int open) {
    if (text.empty()) return open;
    if (const auto date = typed_date(text);
        date && date->month > 0 && !date->loose && !date->either_order) {
      return month_number(date->year, date->month);
    }
    throw Error(fmt::format("{}: \"{}\" is not a month such as 1979-07", where, text));
  };
  const Months span{month(first, Months().first), month(last, Months().last)};
  if (span.empty()) throw Error(where + ": the first month is after the last");
  return span;
}

Rerun read_rerun(const MethodKeys& keys, const std::string& name) {
  const std::vector<Settings>& reruns = keys["reruns"].items();
  Names known;
  for (const Settings& rerun : reruns) known.push_back(rerun.key());
  const Settings& rerun = reruns[choice(name, known, "rerun", MWCDR_USAGE)];
  rerun.allow_only({"family", "first", "last"});
  return {rerun.key(), rerun["family"].text(),
          read_span(rerun.text_or("first", ""), rerun.text_or("last", ""), rerun.where())};
}

Months base_period(const Context& context) {
  const std::string text = context.text("base");
  const Names ends = split(text, "-:, \u2013");
  const auto year = [&](size_t end) {
    return ends.size() == 2 ? parse_month(ends[end] + "-01") : std::nullopt;
  };
  const std::optional<int> first = year(0);
  const std::optional<int> last = year(1);
  if (first && last && *first <= *last) return {*first, *last + 11};
  throw UsageError(fmt::format("base: \"{}\" is not a span of years such as 1979-1998", text));
}

Names read_references(const Context& context, const MethodKeys& keys) {
  Names references;
  for (const std::string& name : keys["reference"].texts()) {
    references.push_back(platform_name(context, name));
  }
  return references;
}

void choose_months(const Context& context, const MethodKeys& keys, const std::string& layer,
                   Rules& rules) {
  if (!context.text("rerun").empty()) rules.rerun = read_rerun(keys, context.text("rerun"));
  const std::string own = context.text("months");
  rules.table_is_binding = !own.empty();
  if (context.flag("all-months")) {
    if (!own.empty()) throw UsageError("months and all-months exclude each other");
    return;
  }
  for (const std::string& table : own.empty() ? keys["months"].texts() : Names{own}) {
    const std::vector<MonthRule> rows = read_month_rules(context, table, layer);
    rules.month_table.insert(rules.month_table.end(), rows.begin(), rows.end());
  }
}

}  // namespace

Rules chosen_rules(const Context& context, const std::string& layer) try {
  const TermCatalog catalog(context);
  const auto read_keys = [&](const std::string& method) {
    MethodKeys keys = MethodKeys::read(context, method, layer);
    keys.allow_only(split(kMergeKeys + (" " + catalog.keys())));
    return keys;
  };
  const MethodKeys keys = read_keys(context.text("method"));
  const MethodKeys error_keys = read_keys(keys["error_model"].text());
  Rules rules;
  rules.method = lower(context.text("method"));
  rules.version = keys["version"].text();
  rules.base = base_period(context);
  rules.thin_share = keys.number("thin_share", 0, 0, 1);
  rules.pentad_share = keys.number("pentad_share", 0, 0, 1);
  rules.one_family = keys.flag("one_family");
  rules.fit.references = read_references(context, keys);
  rules.error_model.references = read_references(context, error_keys);
  rules.join_degree = static_cast<int>(keys.number("join_degree", -1, -1, 20));
  choose_terms(context, catalog, keys, error_keys, layer, rules);
  choose_months(context, keys, layer, rules);
  return rules;
} catch (const BadInput& error) {  // The fault is a table's, not that of an input.
  throw Error(error.what());
}

}  // namespace mwcdr::merge
