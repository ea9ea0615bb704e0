// The satellites, fitted parameters and pair differences that docs/merge.md lists.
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

// All NaN if the variable is absent or has other dimensions, as after a user's own processing.
std::vector<double> values_of(const Dataset& record, const std::string& name, const Names& axes) {
  if (record.has(name) && record.variable(name).dimension_names() == axes)
    return record.variable(name).numbers();
  size_t count = 1;
  for (const std::string& axis : axes) count *= record.dimension(axis);
  std::vector<double> missing(count, kMissing);
  return missing;
}

int month_or_zero(double time) { return is_valid_time(time) ? month_of(time) : 0; }

std::string flight_figures(const Dataset& record, const Names& satellites) {
  const std::vector<double> times = record.variable("time").numbers();
  const std::vector<double> used = values_of(record, "satellites_used", {"time", "satellite"});
  const std::vector<double> hours = values_of(record, "crossing_time", {"time", "satellite"});
  Chart flights{.x_label = "Year",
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
      const double row = used[at] == 1 ? -static_cast<double>(satellite) : kMissing;
      bar.x.insert(bar.x.end(), {start, start + 1 / 12.0});
      bar.y.insert(bar.y.end(), {row, row});
      const bool wraps = i > 0 && std::abs(hours[at] - crossing.y.back()) > 12;
      crossing.x.push_back(start + 1 / 24.0);
      crossing.y.push_back(wraps ? kMissing : hours[at]);
    }
    flights.curves.push_back(bar);
    crossings.curves.push_back(crossing);
  }
  return "<h3>Satellites</h3>" +
         group("figures",
               figure("Months in the mean", "", flights.html()) +
                   figure("Northbound equator crossing", "in the same colours", crossings.html()));
}

std::string parameter_table(const Dataset& record, const Names& satellites) {
  std::vector<Names> rows = {{"Satellite", "Target factor", "Scene factor", "Drift (K/decade)"}};
  for (const std::string& name : satellites) rows.push_back({name});
  for (const std::string name : {"target_factor", "scene_factor", "drift"}) {
    const std::vector<double> values = values_of(record, name, {"satellite"});
    const std::vector<double> errors = values_of(record, name + "_error", {"satellite"});
    for (size_t i = 0; i < satellites.size(); ++i)
      rows[i + 1].push_back(with_error(values[i], errors[i], name == "drift" ? 3 : 4));
  }
  return figure("Factors", "with standard errors; a dash was not fitted", table(rows));
}

std::string share_table(const Dataset& record) {
  if (!record.has("source_name")) return {};
  const Names sources = record.texts("source_name");
  const std::vector<double> shares = values_of(record, "trend_variance_share", {"source"});
  std::multimap<double, std::string, std::greater<>> largest;
  for (size_t i = 0; i < std::min(sources.size(), shares.size()); ++i) {
    if (!std::isnan(shares[i])) largest.emplace(shares[i], sources[i]);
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

// "" if no curve has a value.
std::string latitude_curves(const std::string& title, std::string_view remark, const char* label,
                            std::vector<Curve> curves) {
  std::erase_if(curves, [](const Curve& curve) { return Series{0, 1, curve.y}.count() == 0; });
  if (curves.empty()) return {};
  return figure(title, remark, Chart{"Latitude (degrees north)", label, curves, {-90, 90}}.html());
}

std::string offset_figures(const Dataset& record, size_t satellites) {
  if (!record.has("offset") || record.dimension("surface") != 2) return {};
  const std::vector<double> latitude = record.variable("latitude").numbers();
  const auto row = [&](const std::vector<double>& values, size_t index) {
    return std::vector<double>(&values[index * latitude.size()],
                               &values[index * latitude.size()] + latitude.size());
  };
  const Names surfaces = {"ocean", "land"};
  const std::vector<double> offsets =
      values_of(record, "offset", {"satellite", "surface", "latitude"});
  std::string html;
  for (size_t surface = 0; surface < 2; ++surface) {
    std::vector<Curve> curves(satellites);
    for (size_t i = 0; i < satellites; ++i)
      curves[i] = {latitude, row(offsets, 2 * i + surface), {}, nth_colour(i)};
    html += latitude_curves("Offsets over " + surfaces[surface], "in the satellites' colours",
                            "Offset (K)", curves);
  }
  if (!record.has("diurnal_coefficient") || record.dimension("diurnal_term") != 6) return html;
  const std::vector<double> terms =
      values_of(record, "diurnal_coefficient", {"family", "diurnal_term", "surface", "latitude"});
  const Names families = record.texts("family_name");
  std::vector<Curve> curves;
  for (size_t i = 0; i < 2 * families.size(); ++i) {
    std::vector<double> amplitude = row(terms, i / 2 * 12 + i % 2);
    const std::vector<double> cosine = row(terms, i / 2 * 12 + 6 + i % 2);
    for (size_t j = 0; j < amplitude.size(); ++j)
      amplitude[j] = std::hypot(amplitude[j], cosine[j]);
    curves.push_back(
        {latitude, amplitude, {}, nth_colour(i), families[i / 2] + ", " + surfaces[i % 2]});
  }
  return html + latitude_curves("Diurnal term", "annual mean", "Amplitude (K)", curves);
}

std::string difference_figures(const Dataset& record) {
  if (!record.has("pair_mean_difference")) return {};
  const Names stages = record.texts("stage_name");
  const std::vector<double> differences =
      values_of(record, "pair_mean_difference", {"stage", "overlap"});
  const std::vector<double> times = values_of(record, "overlap_time", {"overlap"});
  const std::vector<double> firsts = values_of(record, "overlap_first", {"overlap"});
  const std::vector<double> seconds = values_of(record, "overlap_second", {"overlap"});
  std::string html;
  for (size_t stage = 0; stage < stages.size(); ++stage) {
    std::map<std::pair<double, double>, Series> pairs;
    double squares = 0;
    int count = 0;
    for (size_t i = 0; i < times.size(); ++i) {
      const double difference = differences.at(stage * times.size() + i);
      if (std::isnan(difference + firsts[i] + seconds[i]) || !is_valid_time(times[i])) continue;
      Series& series =
          pairs.try_emplace({firsts[i], seconds[i]}, Series{month_of(times[i])}).first->second;
      series.values.resize(std::max<int>(series.values.size(), month_of(times[i]) - series.first),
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
    html += figure(stage == 0 ? "Before the merge" : "After the step " + stages[stage],
                   "rms " + fixed(std::sqrt(squares / count), 3) + " K", chart.html());
  }
  return "<h3>Differences between satellites</h3><p>One line for each pair, over 50°S to 50°N. "
         "Each chart has its own scale.</p>" +
         group("figures", html);
}

std::string left_out_table(const Dataset& record) {
  const std::string heading = "<h3>Months left out</h3>";
  if (!record.has("left_out_time")) return heading + "<p>None.</p>";
  const Names platforms = record.texts("left_out_satellite");
  const Names reasons = record.texts("left_out_reason");
  const std::vector<double> times = record.variable("left_out_time").numbers();
  std::map<std::pair<std::string, std::string>, std::set<int>> groups;
  for (size_t i = 0; i < times.size(); ++i)
    groups[{platforms.at(i), reasons.at(i)}].insert(month_or_zero(times[i]));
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
  if (!record.has("satellite_name") || !record.has("satellites_used")) return {};
  Names satellites = record.texts("satellite_name");
  satellites.resize(record.dimension("satellite"));
  return flight_figures(record, satellites) + "<h3>Fitted parameters</h3>" +
         group("figures", offset_figures(record, satellites.size()) + share_table(record) +
                              parameter_table(record, satellites)) +
         difference_figures(record) + left_out_table(record);
}

}  // namespace mwcdr::report
