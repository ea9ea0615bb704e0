// Leaves out empty and thin months, and those that a table or a rerun excludes.
#include "input/selection.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <numeric>
#include <set>

namespace mwcdr::merge {
namespace {

using Reasons = std::map<int, std::string>;  // by month

void tell(const SatelliteSeries& series, const Reasons& reasons, const std::string& verdict,
          bool is_warning, MergeLog& log) {
  std::map<std::string, std::vector<int>> months;
  for (const auto& [month, reason] : reasons) months[reason].push_back(month);
  for (const auto& [reason, those] : months) {
    const std::string text =
        fmt::format("{} {} {}: {}", series.platform, format_months(those), verdict, reason);
    is_warning ? log.warn("months", text) : log.note("months", text);
  }
}

void leave_out(SatelliteSeries& series, const Reasons& reasons, bool is_warning,
               std::vector<LeftOut>& left_out, MergeLog& log) {
  tell(series, reasons, "left out", is_warning, log);
  for (const auto& [month, reason] : reasons) {
    series.months.erase(month);
    left_out.push_back({series.platform, month, reason});
  }
}

Reasons empty_months(const SatelliteSeries& series) {
  Reasons reasons;
  for (const auto& [month, sample] : series.months) {
    if (sample.count == 0) reasons[month] = "no observations";
  }
  return reasons;
}

Reasons thin_months(const SatelliteSeries& series, double share) {
  std::vector<double> counts;
  counts.reserve(series.months.size());
  for (const auto& [month, sample] : series.months) counts.push_back(sample.count);
  std::sort(counts.begin(), counts.end());
  Reasons reasons;
  for (const auto& [month, sample] : series.months) {
    if (sample.count < share * counts[counts.size() / 2]) {
      reasons[month] = fmt::format("thin, with under {:g}% of its usual observations", 100 * share);
    } else if (std::accumulate(sample.area.begin(), sample.area.end(), 0.0) < share) {
      reasons[month] = fmt::format("thin, covering under {:g}% of the globe", 100 * share);
    }
  }
  return reasons;
}

// "" if the table has nothing against the month.
std::string table_reason(const std::string& platform, int month, const Rules& rules) {
  const auto noted = [](const std::string& text, const MonthRule& rule) {
    return rule.note.empty() ? text : text + "; " + rule.note;
  };
  std::string outside;
  bool inside = false;
  for (const MonthRule& rule : rules.month_table) {
    if (rule.platform != platform) continue;
    if (!rule.use && rule.months.holds(month)) return noted("dropped by the table of months", rule);
    if (rule.use) outside = noted("outside its span in the table of months", rule);
    inside = inside || (rule.use && rule.months.holds(month));
  }
  return inside ? "" : outside;
}

void apply_table(std::vector<SatelliteSeries>& satellites, const Rules& rules,
                 std::vector<LeftOut>& left_out, MergeLog& log) {
  std::set<int> covered;
  for (const SatelliteSeries& series : satellites) {
    for (const auto& [month, sample] : series.months) {
      if (table_reason(series.platform, month, rules).empty()) covered.insert(month);
    }
  }
  for (SatelliteSeries& series : satellites) {
    Reasons dropped;
    Reasons spared;
    for (const auto& [month, sample] : series.months) {
      const std::string reason = table_reason(series.platform, month, rules);
      if (reason.empty()) continue;
      (rules.table_is_binding || covered.contains(month) ? dropped : spared)[month] = reason;
    }
    tell(series, spared, "kept, as no other satellite covers it, although", true, log);
    // A satellite that is here only to fill gaps has no other overlaps to be calibrated by.
    if (spared.empty() || spared.size() + dropped.size() < series.months.size()) {
      leave_out(series, dropped, false, left_out, log);
      continue;
    }
    tell(series, dropped, "used only to calibrate its other months", false, log);
    for (const auto& [month, reason] : dropped) {
      series.months[month].averaged = false;
      left_out.push_back({series.platform, month, reason + "; used only in the fits"});
    }
  }
}

}  // namespace

std::vector<LeftOut> select_months(std::vector<SatelliteSeries>& satellites, const Rules& rules,
                                   bool keep_thin, MergeLog& log) {
  std::vector<LeftOut> left_out;
  for (SatelliteSeries& series : satellites) {
    leave_out(series, empty_months(series), true, left_out, log);
    const Reasons thin = thin_months(series, rules.thin_share);
    if (keep_thin) {
      tell(series, thin, "kept", true, log);
    } else {
      leave_out(series, thin, true, left_out, log);
    }
    if (!same_name(series.instrument, rules.rerun.family)) continue;
    Reasons cut;
    for (const auto& [month, sample] : series.months) {
      if (!rules.rerun.months.holds(month)) cut[month] = "rerun " + rules.rerun.name;
    }
    leave_out(series, cut, false, left_out, log);
  }
  apply_table(satellites, rules, left_out, log);
  std::erase_if(satellites, [](const SatelliteSeries& series) { return series.months.empty(); });
  if (satellites.empty()) {
    throw Error(keep_thin ? "no month is left to merge"
                          : "no month is left to merge; --keep-thin keeps thin ones");
  }
  return left_out;
}

}  // namespace mwcdr::merge
