// Turns a method's keys and the user's options into rules.
#include "method/options.hpp"

#include <fmt/core.h>

#include <cmath>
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
    "together reference join_degree remove_drifts trend_region flag_high_ground use_nodes";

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
  MonthTable mine;
  if (!own.empty()) mine = read_month_rules(context, own, layer);
  rules.own_months = mine.rules;
  if (context.flag("all-months") && !own.empty() && !mine.is_of_findings) {
    throw UsageError("months and all-months exclude each other");
  }
  if (context.flag("all-months") || (!own.empty() && !mine.is_of_findings)) return;
  for (const std::string& table : keys["months"].texts()) {
    const std::vector<MonthRule> rows = read_month_rules(context, table, layer).rules;
    rules.method_months.insert(rules.method_months.end(), rows.begin(), rows.end());
  }
}

// That of the summary trend, and then the rest.
std::vector<Region> read_regions(const Context& context, const MethodKeys& keys) {
  const Settings* own = keys.find("trend_region");
  std::vector<Region> regions = find_regions(context, own != nullptr ? own->text() : "global");
  regions.resize(1);
  for (const Region& region : find_regions(context, "all")) {
    if (region.name != regions.front().name) regions.push_back(region);
  }
  return regions;
}

void choose_checks(const Context& context, const MethodKeys& keys, Rules& rules) {
  const double typed_share = context.number("thin-share");
  if (typed_share < 0 || typed_share > 1) throw UsageError("thin-share must be from 0 to 1");
  rules.thin_share = std::isnan(typed_share) ? keys.number("thin_share", 0, 0, 1) : typed_share;
  rules.keeps_thin = context.flag("keep-thin");
  rules.checks = {.part_months = !context.flag("no-mid-month"),
                  .outliers = !context.flag("no-outlier-check"),
                  .drifts = !context.flag("no-drift-check"),
                  .noise = !context.flag("no-noise-check")};
  rules.uses_nodes = keys.flag("use_nodes");
  rules.removes_drifts = keys.flag("remove_drifts");
}

}  // namespace

Rules chosen_rules(const Context& context, const std::string& method,
                   const std::string& layer) try {
  const TermCatalog catalog(context);
  const auto read_keys = [&](const std::string& name) {
    MethodKeys keys = MethodKeys::read(context, name, layer);
    keys.allow_only(split(kMergeKeys + (" " + catalog.keys())));
    return keys;
  };
  const MethodKeys keys = read_keys(method);
  const MethodKeys error_keys = read_keys(keys["error_model"].text());
  Rules rules;
  rules.method = lower(method);
  rules.version = keys["version"].text();
  rules.base = base_period(context);
  rules.regions = read_regions(context, keys);
  rules.flags_high_ground = keys.flag("flag_high_ground");
  choose_checks(context, keys, rules);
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
