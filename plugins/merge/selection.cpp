#include "selection.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <numeric>
#include <set>

namespace mwcdr::merge {
namespace {

using Reasons = std::map<int, std::string>;  // by month

void tell(const Flight& flight, const Reasons& reasons, const std::string& verdict, bool is_warning,
          Remarks& remarks) {
  std::map<std::string, std::vector<int>> months;
  for (const auto& [month, reason] : reasons) months[reason].push_back(month);
  for (const auto& [reason, those] : months) {
    const std::string text =
        fmt::format("{} {} {}: {}", flight.platform, format_months(those), verdict, reason);
    is_warning ? remarks.warn("months", text) : remarks.note("months", text);
  }
}

void leave_out(Flight& flight, const Reasons& reasons, bool is_warning,
               std::vector<LeftOut>& left_out, Remarks& remarks) {
  tell(flight, reasons, "left out", is_warning, remarks);
  for (const auto& [month, reason] : reasons) {
    flight.months.erase(month);
    left_out.push_back({flight.platform, month, reason});
  }
}

Reasons empty_months(const Flight& flight) {
  Reasons reasons;
  for (const auto& [month, sample] : flight.months) {
    if (sample.count == 0) reasons[month] = "no observations";
  }
  return reasons;
}

Reasons thin_months(const Flight& flight, double share) {
  std::vector<double> counts;
  counts.reserve(flight.months.size());
  for (const auto& [month, sample] : flight.months) counts.push_back(sample.count);
  std::sort(counts.begin(), counts.end());
  Reasons reasons;
  for (const auto& [month, sample] : flight.months) {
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

void apply_table(std::vector<Flight>& flights, const Rules& rules, std::vector<LeftOut>& left_out,
                 Remarks& remarks) {
  std::set<int> covered;
  for (const Flight& flight : flights) {
    for (const auto& [month, sample] : flight.months) {
      if (table_reason(flight.platform, month, rules).empty()) covered.insert(month);
    }
  }
  for (Flight& flight : flights) {
    Reasons dropped;
    Reasons spared;
    for (const auto& [month, sample] : flight.months) {
      const std::string reason = table_reason(flight.platform, month, rules);
      if (reason.empty()) continue;
      (rules.table_is_binding || covered.contains(month) ? dropped : spared)[month] = reason;
    }
    tell(flight, spared, "kept, as no other satellite covers it, although", true, remarks);
    // A satellite that is here only to fill gaps has no other overlaps to be calibrated by.
    if (spared.empty() || spared.size() + dropped.size() < flight.months.size()) {
      leave_out(flight, dropped, false, left_out, remarks);
      continue;
    }
    tell(flight, dropped, "used only to calibrate its other months", false, remarks);
    for (const auto& [month, reason] : dropped) {
      flight.months[month].averaged = false;
      left_out.push_back({flight.platform, month, reason + "; used only in the fits"});
    }
  }
}

}  // namespace

std::vector<LeftOut> select_months(std::vector<Flight>& flights, const Rules& rules, bool keep_thin,
                                   Remarks& remarks) {
  std::vector<LeftOut> left_out;
  for (Flight& flight : flights) {
    leave_out(flight, empty_months(flight), true, left_out, remarks);
    const Reasons thin = thin_months(flight, rules.thin_share);
    if (keep_thin) {
      tell(flight, thin, "kept", true, remarks);
    } else {
      leave_out(flight, thin, true, left_out, remarks);
    }
    if (!same_name(flight.instrument, rules.rerun.family)) continue;
    Reasons cut;
    for (const auto& [month, sample] : flight.months) {
      if (!rules.rerun.months.holds(month)) cut[month] = "rerun " + rules.rerun.name;
    }
    leave_out(flight, cut, false, left_out, remarks);
  }
  apply_table(flights, rules, left_out, remarks);
  std::erase_if(flights, [](const Flight& flight) { return flight.months.empty(); });
  if (flights.empty()) {
    throw Error(keep_thin ? "no month is left to merge"
                          : "no month is left to merge; --keep-thin keeps thin ones");
  }
  return left_out;
}

}  // namespace mwcdr::merge
