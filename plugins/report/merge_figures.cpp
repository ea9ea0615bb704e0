// What a record says of its merge: who flew when, the error budget and the pair differences.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "chart.hpp"
#include "html.hpp"
#include "sections.hpp"

namespace mwcdr::report {
namespace {

constexpr size_t kSourcesListed = 8;

int month_or_zero(double time) { return is_valid_time(time) ? month_of(time) : 0; }

std::string satellite_figures(const MergeParameters& merge, const std::vector<double>& times) {
  const Names& satellites = merge.satellites;
  const std::vector<double>& hours = merge.crossing_time;
  Chart months{.x_label = "Year",
               .y_label = "",
               .y = {0.5 - static_cast<double>(satellites.size()), 0.5},
               .rows = satellites};
  Chart crossings{"Year", "Local time (h)"};
  for (size_t satellite = 0; satellite < satellites.size(); ++satellite) {
    Curve bar{.colour = nth_colour(satellite), .width = 9};
    Curve crossing{.colour = bar.colour, .width = 2};
    for (size_t i = 0; i < times.size(); ++i) {
      const size_t at = i * satellites.size() + satellite;
      const double start = month_or_zero(times[i]) / 12.0;
      const double row = merge.used[at] == 1 ? -static_cast<double>(satellite) : kMissing;
      bar.x.insert(bar.x.end(), {start, start + 1 / 12.0});
      bar.y.insert(bar.y.end(), {row, row});
      const bool wraps = i > 0 && std::abs(hours[at] - crossing.y.back()) > 12;
      crossing.x.push_back(start + 1 / 24.0);
      crossing.y.push_back(wraps ? kMissing : hours[at]);
    }
    months.curves.push_back(bar);
    crossings.curves.push_back(crossing);
  }
  return "<h3>Satellites</h3>" +
         group("figures",
               figure("Months in the mean", "", months.html()) +
                   figure("Northbound equator crossing", "in the same colours", crossings.html()));
}

std::string share_table(const MergeTrend& trend) {
  if (trend.sources.empty()) return {};
  const auto is_larger = [](double a, double b) { return std::abs(a) > std::abs(b); };
  std::multimap<double, std::string, decltype(is_larger)> largest;
  for (size_t i = 0; i < trend.sources.size(); ++i) {
    if (!std::isnan(trend.shares[i])) largest.emplace(trend.shares[i], trend.sources[i]);
  }
  std::vector<Names> rows = {{"Source", "Share (%)"}};
  double rest = 0;
  for (const auto& [share, source] : largest) {
    if (rows.size() <= kSourcesListed) {
      rows.push_back({source, fixed(100 * share, 0)});
    } else {
      rest += share;
    }
  }
  if (largest.size() > kSourcesListed) rows.push_back({"all others", fixed(100 * rest, 0)});
  return figure("The merge's error in the trend", "shares of its variance", table(rows));
}

std::string difference_figures(const MergeParameters& merge) {
  if (merge.stages.empty()) return {};
  std::string html;
  for (const DifferenceStage& stage : merge.stages) {
    std::map<std::pair<int, int>, Series> pairs;
    double squares = 0;
    int count = 0;
    for (size_t i = 0; i < merge.overlaps.size(); ++i) {
      const auto [time, first, second] = merge.overlaps[i];
      const double difference = stage.mean[i];
      if (std::isnan(difference) || first < 0 || second < 0 || !is_valid_time(time)) continue;
      Series& series = pairs.try_emplace({first, second}, Series{month_of(time)}).first->second;
      series.values.resize(std::max<int>(series.values.size(), month_of(time) - series.first),
                           kMissing);
      series.values.push_back(difference);
      squares += difference * difference;
      ++count;
    }
    Chart chart{.x_label = "Year", .y_label = "Difference (K)", .y = {0, 0}};
    for (const auto& pair : pairs) {
      chart.curves.push_back(curve_of(pair.second, nth_colour(chart.curves.size())));
      chart.curves.back().width = 1;
    }
    html += figure(html.empty() ? "Before the merge" : "After the step " + stage.name,
                   "rms " + fixed(std::sqrt(squares / count), 3) + " K", chart.html());
  }
  return "<h3>Differences between satellites</h3><p>One line for each pair, over 50°S to 50°N. "
         "Each chart has its own scale.</p>" +
         group("figures", html);
}

std::string left_out_table(const MergeParameters& merge) {
  const std::string heading = "<h3>Months left out</h3>";
  if (merge.left_out.empty()) return heading + "<p>None.</p>";
  std::map<std::pair<std::string, std::string>, std::set<int>> groups;
  for (const LeftOutMonth& month : merge.left_out)
    groups[{month.satellite, month.reason}].insert(month_or_zero(month.time));
  std::vector<Names> rows = {{"Satellite", "Months", "Why"}};
  for (const auto& [key, months] : groups) {
    for (const int first : months) {
      if (months.contains(first - 1)) continue;
      int last = first;
      while (months.contains(last + 1)) ++last;
      rows.push_back({key.first, first == last ? format_month(first) : Months{first, last}.text(),
                      key.second});
    }
  }
  return heading + group("prose", table(rows));
}

}  // namespace

std::string merge_figures(const Dataset& record) {
  const std::optional<MergeParameters> merge = read_merge_parameters(record);
  if (!merge) return {};
  const std::vector<double> times = record.variable("time").numbers();
  if (merge->used.size() != times.size() * merge->satellites.size()) return {};
  return satellite_figures(*merge, times) + "<h3>Fitted parameters</h3>" +
         group("figures", term_figures(*merge, record.variable("latitude").numbers()) +
                              share_table(merge->trend)) +
         difference_figures(*merge) + left_out_table(*merge);
}

}  // namespace mwcdr::report
