// Leaves out empty and thin months, and those that a table or a rerun excludes.
#include "input/selection.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <numeric>
#include <set>

#include "input/gap_fillers.hpp"

namespace mwcdr::merge {
namespace {

using Reasons = std::map<int, std::string>;  // by month

struct Verdict {
  Action action;
  const char* check;
  const char* words;
  bool is_warning;
};

constexpr Verdict kThin{Action::kDrop, "thin", "left out", true};
constexpr Verdict kThinButKept{Action::kDoubt, "thin", "kept", true};
constexpr Verdict kCutByRerun{Action::kDrop, "rerun", "left out", false};
constexpr Verdict kCutByTable{Action::kDrop, "table", "left out", false};
constexpr Verdict kDoubtedByTable{Action::kDoubt, "table", "used, though doubted", false};
constexpr Verdict kSpared{Action::kDoubt, "gap", "kept, as no other satellite covers it, although",
                          true};

void apply(const Verdict& verdict, const Reasons& reasons, SatelliteSeries& series, MergeLog& log) {
  std::map<std::string, std::vector<int>> months;
  for (const auto& [month, reason] : reasons) {
    months[reason].push_back(month);
    if (verdict.action == Action::kDrop) series.months.erase(month);
  }
  for (const auto& [reason, those] : months) {
    log.tell({verdict.action, verdict.check, series.platform, those, reason}, verdict.words,
             verdict.is_warning);
  }
}

// `reason_of` gives "" for a month that it has nothing against.
Reasons reasons_for(const SatelliteSeries& series,
                    const std::function<std::string(const Sample&)>& reason_of) {
  Reasons reasons;
  for (const auto& [month, sample] : series.months) {
    if (std::string reason = reason_of(sample); !reason.empty()) reasons[month] = std::move(reason);
  }
  return reasons;
}

Reasons thin_months(const SatelliteSeries& series, double share) {
  const double usual = series.usual_count();
  return reasons_for(series, [&](const Sample& sample) -> std::string {
    if (sample.count < share * usual) {
      return fmt::format("thin, with under {:g}% of its usual observations", 100 * share);
    }
    if (std::accumulate(sample.area.begin(), sample.area.end(), 0.0) >= share) return "";
    return fmt::format("thin, covering under {:g}% of the globe", 100 * share);
  });
}

bool concerns(const MonthRule& rule, const SatelliteSeries& series) {
  const std::vector<int>& channels = series.channels;
  return rule.platform == series.platform &&
         (rule.instrument.empty() || same_name(rule.instrument, series.instrument)) &&
         (rule.channel == 0 || channels.empty() || std::ranges::count(channels, rule.channel) > 0);
}

Reasons excluded_months(const SatelliteSeries& series, const std::vector<MonthRule>& table) {
  const auto noted = [](const std::string& text, const MonthRule& rule) {
    return rule.note.empty() ? text : text + "; " + rule.note;
  };
  return reasons_for(series, [&](const Sample& sample) {
    std::string dropped;
    std::string outside;
    bool inside = false;
    for (const MonthRule& rule : table) {
      if (!concerns(rule, series)) continue;
      const bool holds = rule.months.holds(sample.month);
      if (rule.action == MonthRule::kDrop && holds && dropped.empty()) {
        dropped = noted("dropped by the table of months", rule);
      }
      if (rule.action == MonthRule::kRestore && holds) dropped.clear();
      if (rule.action != MonthRule::kUse) continue;
      outside = noted("outside its span in the table of months", rule);
      inside = inside || holds;
    }
    return !dropped.empty() || inside ? dropped : outside;
  });
}

Reasons doubted_months(const SatelliteSeries& series, const std::vector<MonthRule>& table) {
  return reasons_for(series, [&](const Sample& sample) -> std::string {
    for (const MonthRule& rule : table) {
      if (rule.action == MonthRule::kDoubt && concerns(rule, series) &&
          rule.months.holds(sample.month)) {
        return rule.note.empty() ? "so says the table of months" : rule.note;
      }
    }
    return "";
  });
}

// A method's tables drop a month only where another satellite covers it.
void apply_method_tables(std::vector<SatelliteSeries>& satellites, const Rules& rules,
                         MergeLog& log) {
  std::vector<Reasons> excluded;
  std::set<int> covered;
  for (const SatelliteSeries& series : satellites) {
    const Reasons& own = excluded.emplace_back(excluded_months(series, rules.method_months));
    for (const auto& [month, sample] : series.months) {
      if (!own.contains(month)) covered.insert(month);
    }
  }
  for (size_t i = 0; i < satellites.size(); ++i) {
    SatelliteSeries& series = satellites[i];
    Reasons dropped;
    Reasons spared;
    for (const auto& entry : excluded[i])
      (covered.contains(entry.first) ? dropped : spared).insert(entry);
    apply(kSpared, spared, series, log);
    series.fills_gaps =
        !spared.empty() && !dropped.empty() && excluded[i].size() == series.months.size();
    if (!series.fills_gaps) apply(kCutByTable, dropped, series, log);
    for (auto& [month, sample] : series.months) sample.averaged = !dropped.contains(month);
  }
  for (size_t i = 0; i < satellites.size(); ++i) {
    if (!satellites[i].fills_gaps) continue;
    Reasons needless;
    for (const int month : settle_gap_filler(satellites, i, log))
      needless[month] = excluded[i][month];
    apply(kCutByTable, needless, satellites[i], log);
  }
}

}  // namespace

void select_months(std::vector<SatelliteSeries>& satellites, const Rules& rules, MergeLog& log) {
  const auto if_empty = [](const Sample& sample) {
    return sample.count == 0 ? "no observations" : "";
  };
  const auto if_cut = [&](const Sample& sample) {
    return rules.rerun.months.holds(sample.month) ? "" : "rerun " + rules.rerun.name;
  };
  for (SatelliteSeries& series : satellites) {
    apply(kThin, reasons_for(series, if_empty), series, log);
    apply(rules.keeps_thin ? kThinButKept : kThin, thin_months(series, rules.thin_share), series,
          log);
    if (same_name(series.instrument, rules.rerun.family)) {
      apply(kCutByRerun, reasons_for(series, if_cut), series, log);
    }
    apply(kCutByTable, excluded_months(series, rules.own_months), series, log);
  }
  apply_method_tables(satellites, rules, log);
  for (SatelliteSeries& series : satellites) {
    for (const auto* table : {&rules.method_months, &rules.own_months}) {
      apply(kDoubtedByTable, doubted_months(series, *table), series, log);
    }
  }
  std::erase_if(satellites, [](const SatelliteSeries& series) { return series.months.empty(); });
  if (satellites.empty()) {
    throw Error(rules.keeps_thin ? "no month is left to merge"
                                 : "no month is left to merge; --keep-thin keeps thin ones");
  }
}

}  // namespace mwcdr::merge
