#include "options.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_dates.hpp>
#include <set>

#include "month_table.hpp"

namespace mwcdr::merge {
namespace {

constexpr double kLargestFactor = 1;  // Real target factors are below 0.1.
constexpr double kLargestPull = 1e6;

// A method's keys for one layer: the layer's own, then the method's, then those it is based on.
class MethodKeys {
 public:
  MethodKeys(const Context& context, std::string method, const std::string& layer) {
    for (int depth = 0; !method.empty(); ++depth) {
      const std::string file = "methods/" + find_method(context, method).name + ".toml";
      if (depth > 8) throw Error(file + ": based_on goes round in a circle");
      const Settings& merge = context.table(file, Settings::read)["merge"];
      const Settings* layers = merge.find("layers");
      if (layers != nullptr && layers->find(layer) != nullptr) add((*layers)[layer]);
      add(merge);
      method = merge.text_or("based_on", "");
    }
  }

  const Settings* find(std::string_view key) const {
    for (const Settings* table : tables_) {
      if (const Settings* value = table->find(key)) return value;
    }
    return nullptr;
  }
  const Settings& operator[](std::string_view key) const {
    return find(key) != nullptr ? *find(key) : (*tables_.back())[key];
  }
  bool flag(std::string_view key) const { return find(key) != nullptr && find(key)->flag(); }
  double number(std::string_view key, double fallback, double least, double most) const {
    const Settings* value = find(key);
    if (value == nullptr) return fallback;
    if (value->number() >= least && value->number() <= most) return value->number();
    throw Error(fmt::format("{}: {} must be from {} to {}", value->where(), key, least, most));
  }
  int bands(std::string_view key) const {
    const double count = number(key, 1, 1, kRows);
    if (std::fmod(count, 2) == 1) return static_cast<int>(count);
    throw Error(fmt::format("{}: {} must be odd", find(key)->where(), key));
  }

 private:
  void add(const Settings& table) {
    table.allow_only(split(
        "based_on layers version months reruns error_model thin_share pentad_share one_family "
        "steps together target_latitude target_surface target_factors target_pull target_prior "
        "detrend diurnal_bands diurnal_prior seasonal_share offsets_by offset_bands reference "
        "scene_families join_degree"));
    tables_.push_back(&table);
  }

  std::vector<const Settings*> tables_;
};

template <class Failure>
int choice(const std::string& typed, const Names& known, const std::string& where) {
  for (int i = 0; i < std::ssize(known); ++i) {
    if (same_name(typed, known[i])) return i;
  }
  throw Failure(fmt::format("{}: \"{}\" is not one of {}{}", where, typed, join(known),
                            suggestion(typed, known)));
}

template <class Failure>
std::vector<Term> read_terms(const Names& names, const std::string& where) {
  std::vector<Term> terms;
  for (const std::string& name : names) {
    terms.push_back(static_cast<Term>(choice<Failure>(name, kTermNames, where)));
  }
  return terms;
}

MonthSpan read_span(const std::string& first, const std::string& last, const std::string& where) {
  const auto month = [&](const std::string& text, int open) {
    if (text.empty()) return open;
    if (const auto date = typed_date(text);
        date && date->month > 0 && !date->loose && !date->either_order) {
      return month_number(date->year, date->month);
    }
    throw Error(fmt::format("{}: \"{}\" is not a month such as 1979-07", where, text));
  };
  const MonthSpan span{month(first, kAllTime.first), month(last, kAllTime.last)};
  if (span.first > span.last) throw Error(where + ": the first month is after the last");
  return span;
}

std::vector<Zone> read_target_zones(const MethodKeys& keys) {
  const double latitude = keys.number("target_latitude", 90, kCellDegrees, 90);
  const Settings& surface = keys["target_surface"];
  switch (choice<Error>(surface.text(), {"all", "ocean", "apart"}, surface.where())) {
    case 0: return {Zone::within(latitude)};
    case 1: return {Zone::within(latitude, true, false)};
    default: return {Zone::within(latitude, true, false), Zone::within(latitude, false, true)};
  }
}

Rules read_rules(const Context& context, const MethodKeys& keys) {
  Rules rules;
  rules.version = keys["version"].text();
  rules.error_model = keys["error_model"].text();
  rules.thin_share = keys.number("thin_share", 0, 0, 1);
  rules.pentad_share = keys.number("pentad_share", 0, 0, 1);
  rules.one_family = keys.flag("one_family");
  rules.steps = read_terms<Error>(keys["steps"].texts(), keys["steps"].where());
  rules.together = keys.flag("together");
  rules.target_zones = read_target_zones(keys);
  if (const Settings* factors = keys.find("target_factors")) {
    for (const Settings& factor : factors->items()) {
      if (std::abs(factor.number()) > kLargestFactor) {
        throw Error(factor.where() + ": a target factor must be from -1 to 1");
      }
      rules.target_factors[platform_name(context, factor.key())] = factor.number();
    }
  }
  rules.target_pull = keys.number("target_pull", 0, 0, kLargestPull);
  rules.target_prior = keys.number("target_prior", INFINITY, 1e-6, 1e6);
  rules.detrend = keys.flag("detrend");
  rules.diurnal_bands = keys.bands("diurnal_bands");
  const std::vector<double> prior = keys["diurnal_prior"].numbers();
  if (prior.size() != 2 || prior[0] <= 0 || prior[1] <= 0) {
    throw Error(keys["diurnal_prior"].where() + ": diurnal_prior needs two positive numbers");
  }
  rules.diurnal_prior = {prior[0], prior[1]};
  rules.seasonal_share = keys.number("seasonal_share", 1, 1e-6, 1);
  rules.offsets_by = static_cast<OffsetsBy>(choice<Error>(
      keys["offsets_by"].text(), {"satellite", "latitude", "surface"}, keys["offsets_by"].where()));
  rules.offset_bands = keys.bands("offset_bands");
  for (const std::string& name : keys["reference"].texts()) {
    rules.references.push_back(platform_name(context, name));
  }
  rules.scene_families = keys["scene_families"].texts();
  rules.join_degree = static_cast<int>(keys.number("join_degree", -1, -1, 20));
  return rules;
}

Rerun read_rerun(const MethodKeys& keys, const std::string& name) {
  const std::vector<Settings>& reruns = keys["reruns"].items();
  Names known;
  for (const Settings& rerun : reruns) known.push_back(rerun.key());
  const Settings& rerun = reruns[choice<UsageError>(name, known, "rerun")];
  rerun.allow_only({"family", "first", "last"});
  return {rerun.key(), rerun["family"].text(),
          read_span(rerun.text_or("first", ""), rerun.text_or("last", ""), rerun.where())};
}

void apply_fit_options(const Context& context, Rules& rules) {
  if (const std::string fit = context.text("fit"); !fit.empty()) {
    rules.steps =
        read_terms<UsageError>(same_name(fit, "none") ? Names() : split(fit, ", "), "fit");
  }
  std::set<std::string> given;
  for (const std::string& entry : split(context.text("target-factors"), ",;")) {
    const Names sides = split(entry, "=:");
    const auto factor = sides.size() == 2 ? parse_number(sides[1]) : std::nullopt;
    if (!factor) {
      throw UsageError(fmt::format("target-factors: \"{}\" is not like NOAA-15=0.004", entry));
    }
    if (std::abs(*factor) > kLargestFactor) {
      throw UsageError(
          fmt::format("target-factors: in \"{}\", the factor must be from -1 to 1", entry));
    }
    const std::string platform = platform_name(context, sides[0]);
    if (!given.insert(platform).second)
      throw UsageError("target-factors: " + platform + " comes twice");
    rules.target_factors[platform] = *factor;
  }
  if (const double pull = context.number("target-pull"); !std::isnan(pull)) {
    if (pull < 0 || pull > kLargestPull) throw UsageError("target-pull must be from 0 to 1e6");
    rules.target_pull = pull;
  }
  if (context.number("diurnal-error") > 10) throw UsageError("diurnal-error must be from 0 to 10");
  rules.detrend = rules.detrend || context.flag("detrend");
}

}  // namespace

Rules chosen_rules(const Context& context, const std::string& layer) try {
  const MethodKeys keys(context, find_method(context, context.text("method")).name, layer);
  Rules rules = read_rules(context, keys);
  rules.method = lower(context.text("method"));
  apply_fit_options(context, rules);
  if (!context.text("rerun").empty()) rules.rerun = read_rerun(keys, context.text("rerun"));
  const std::string own = context.text("months");
  rules.table_is_binding = !own.empty();
  if (context.flag("all-months")) {
    if (!own.empty()) throw UsageError("months and all-months exclude each other");
    return rules;
  }
  for (const std::string& table : own.empty() ? keys["months"].texts() : Names{own}) {
    const std::vector<MonthRule> rows = read_month_rules(context, table, layer);
    rules.month_table.insert(rules.month_table.end(), rows.begin(), rows.end());
  }
  return rules;
} catch (const BadInput& error) {  // The fault is a table's, not that of an input.
  throw Error(error.what());
}

Rules error_model_rules(const Context& context, const std::string& layer, const Rules& chosen) try {
  Rules rules = read_rules(context, MethodKeys(context, chosen.error_model, layer));
  rules.target_factors = chosen.target_factors;
  return rules;
} catch (const BadInput& error) {
  throw Error(error.what());
}

MonthSpan base_period(const Context& context) {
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

}  // namespace mwcdr::merge
