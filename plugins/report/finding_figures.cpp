// Sums up the findings: when each satellite had them, of which checks, and the longest.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "chart.hpp"
#include "html.hpp"
#include "quality_section.hpp"

namespace mwcdr::report {
namespace {

constexpr std::array kOutcomes = {"dropped", "doubted", "repaired"};  // by Action
constexpr std::array kOutcomeColours = {"#d55e00", "#0072b2", "#009e73"};

size_t outcome_of(const Finding& finding) { return static_cast<size_t>(finding.action); }
double seconds_of(const Finding& finding) { return finding.period.end - finding.period.start; }
std::string whose(const Finding& finding) {
  return finding.platform.empty() ? "none named" : finding.platform;
}

std::string outcome_tiles(const std::vector<Finding>& findings) {
  std::string tiles;
  for (size_t outcome = 0; outcome < kOutcomes.size(); ++outcome) {
    tiles += fmt::format("<div><b>{}</b>{}</div>",
                         std::ranges::count(findings, outcome, outcome_of), kOutcomes[outcome]);
  }
  return group("tiles", tiles);
}

std::string timeline_figure(const std::vector<Finding>& findings) {
  constexpr int kMostMarks = 140;  // in a row, so that each can be seen
  std::map<std::string, std::array<std::set<int>, kOutcomes.size()>> marks;
  Range months;
  for (const Finding& finding : findings) {
    if (seconds_of(finding) <= 0) continue;
    months.include(month_of(finding.period.start));
    months.include(month_of(finding.period.end - 1));
  }
  if (!(months.low <= months.high)) return {};
  const int width = static_cast<int>(months.high - months.low) / kMostMarks + 1;
  for (const Finding& finding : findings) {
    if (seconds_of(finding) <= 0) continue;
    const int last = month_of(finding.period.end - 1) / width;
    for (int mark = month_of(finding.period.start) / width; mark <= last; ++mark)
      marks[whose(finding)][outcome_of(finding)].insert(mark);
  }
  Chart chart{
      .x_label = "Year", .y_label = "", .y = {0.5 - static_cast<double>(marks.size()), 0.5}};
  for (size_t outcome = 0; outcome < kOutcomes.size(); ++outcome)
    chart.curves.push_back(
        {.colour = kOutcomeColours[outcome], .label = kOutcomes[outcome], .width = 4});
  for (const auto& [platform, by_outcome] : marks) {
    for (size_t outcome = 0; outcome < kOutcomes.size(); ++outcome) {
      const double y =
          0.28 * (1 - static_cast<double>(outcome)) - static_cast<double>(chart.rows.size());
      Curve& curve = chart.curves[outcome];
      for (const int mark : by_outcome[outcome]) {
        if (by_outcome[outcome].contains(mark - 1)) continue;
        int end = mark + 1;
        while (by_outcome[outcome].contains(end)) ++end;
        curve.x.insert(curve.x.end(), {mark * width / 12.0, end * width / 12.0, kMissing});
        curve.y.insert(curve.y.end(), {y, y, kMissing});
      }
    }
    chart.rows.push_back(platform);
  }
  return figure("When", "a mark may stand for a single scan", chart.html());
}

std::string count_figure(const std::vector<Finding>& findings) {
  std::map<std::string, std::map<std::string, size_t>> counts;  // by platform and check
  for (const Finding& finding : findings) ++counts[whose(finding)][finding.check];
  std::vector<Names> rows = {{"Satellite", "Findings of each check"}};
  for (const auto& [platform, by_check] : counts) {
    Names texts;
    for (const auto& [check, count] : by_check) texts.push_back(fmt::format("{} {}", check, count));
    rows.push_back({platform, join(texts)});
  }
  return figure("How many", "", group("prose", table(rows)));
}

Names row_of(const Finding& finding) {
  constexpr size_t kLongestNote = 300;
  Names what = finding.layers;
  if (finding.channel > 0) what.push_back(fmt::format("ch. {}", finding.channel));
  const double seconds = seconds_of(finding);
  std::string when = seconds <= 0 ? "" : format_time(finding.period.start).substr(0, 10);
  if (seconds > 0 && finding.whole_months) {
    when = format_month(month_of(finding.period.start));
    const std::string last = format_month(month_of(finding.period.end - 1));
    if (last != when) when += " to " + last;
  } else if (seconds > 0) {
    when += seconds < 2 * kSecondsPerDay ? fmt::format(", {:.0f} min", std::ceil(seconds / 60))
                                         : fmt::format(", {:.0f} days", seconds / kSecondsPerDay);
  }
  const std::string note = finding.input + (finding.input.empty() ? "" : ": ") + finding.note;
  return {finding.platform, join(what, " "), when,
          std::string(kOutcomes[outcome_of(finding)]) + ": " + finding.check,
          note.size() > kLongestNote ? in_quotes(note, kLongestNote) : note};
}

// Each check gives its longest in turn, so that thousands of one kind do not hide the others.
std::string longest_table(std::vector<Finding> findings) {
  constexpr size_t kShown = 12;
  constexpr size_t kListed = 100;
  std::ranges::stable_sort(findings, std::greater<>(), seconds_of);
  std::map<std::string, size_t> taken;
  std::multimap<size_t, const Finding*> by_turn;
  for (const Finding& finding : findings) by_turn.emplace(taken[finding.check]++, &finding);
  std::vector<Names> shown = {{"Satellite", "Of", "When", "What", "Why"}};
  std::vector<Names> more = shown;
  for (const auto& [turn, finding] : by_turn) {
    if (shown.size() + more.size() - 2 == kListed) break;
    (shown.size() <= kShown ? shown : more).push_back(row_of(*finding));
  }
  std::string html = "<h3>The longest of each check</h3>" + group("prose", table(shown));
  if (more.size() == 1) return html;
  return fmt::format("{}<details><summary>The next {}</summary>{}</details>\n", html,
                     more.size() - 1, group("prose", table(more)));
}

}  // namespace

std::string finding_figures(const std::vector<Finding>& findings) {
  return element("p", "What the checks have found. Each finding is a row of quality.csv.") +
         outcome_tiles(findings) +
         group("figures", timeline_figure(findings) + count_figure(findings)) +
         longest_table(findings);
}

}  // namespace mwcdr::report
