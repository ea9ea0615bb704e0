// Draws each satellite's noise and coverage, and joins them to the findings.
#include "quality_section.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/noise.hpp>
#include <mwcdr/text.hpp>

#include "chart.hpp"
#include "html.hpp"

namespace mwcdr::report {
namespace {

// A record's values by month and satellite. Those that it lacks are NaN.
struct BySatellite {
  explicit BySatellite(const Dataset& record) : names(record.texts("satellite_name")) {
    for (const double time : record.variable("time").numbers())
      months.push_back(is_valid_time(time) ? month_of(time) : 0);
    const auto read = [&](const char* name, const Names& axes, size_t count) {
      const bool fits = record.has(name) && record.variable(name).dimension_names() == axes;
      std::vector<double> values = fits ? record.variable(name).numbers() : std::vector<double>();
      values.resize(count, kMissing);
      return values;
    };
    noise = read(names::kSatelliteNoise, {"time", "satellite"}, months.size() * names.size());
    days = read(names::kSatelliteDays, {"time", "satellite"}, months.size() * names.size());
    channels = read(names::kSatelliteChannel, {"satellite"}, names.size());
  }

  std::vector<float> series(const std::vector<double>& values, size_t satellite) const {
    std::vector<float> own;
    for (size_t at = satellite; at < values.size(); at += names.size())
      own.push_back(values[at] >= 0 ? static_cast<float>(values[at]) : kMissing);
    return own;
  }
  std::string label(size_t satellite) const {
    return names[satellite] +
           (channels[satellite] > 0 ? fmt::format(" ch. {}", channels[satellite]) : "");
  }

  Names names;
  std::vector<int> months;
  std::vector<double> noise;  // K
  std::vector<double> days;
  std::vector<double> channels;
};

bool has_values(const std::vector<float>& series) {
  return std::ranges::any_of(series, [](float value) { return !std::isnan(value); });
}

std::string noise_figure(const BySatellite& record, const std::string& title) {
  constexpr size_t kMostJumpsNamed = 6;
  Chart chart{.x_label = "Year", .y_label = "Noise (K)", .y = {0, 0}};
  Names jumps;
  for (size_t satellite = 0; satellite < record.names.size(); ++satellite) {
    const std::vector<float> noise = record.series(record.noise, satellite);
    if (!has_values(noise)) continue;
    Curve curve{.y = {noise.begin(), noise.end()},
                .colour = nth_colour(satellite),
                .label = record.label(satellite)};
    for (const int month : record.months) curve.x.push_back((month + 0.5) / 12);
    chart.curves.push_back(curve);
    const std::vector<float> before = noise_before_jumps(noise, kMissing);
    const auto jump = std::ranges::find_if(before, [](float level) { return !std::isnan(level); });
    if (jump != before.end() && jumps.size() < kMostJumpsNamed) {
      jumps.push_back(record.names[satellite] + " in " +
                      format_month(record.months[jump - before.begin()]));
    }
  }
  if (chart.curves.empty()) return {};
  return figure(title + " noise",
                "of one footprint" + (jumps.empty() ? "" : "; it jumps for " + join(jumps)),
                chart.html());
}

// Each satellite has a row, whose bar is as thick as the month is full.
std::string coverage_figure(const BySatellite& record, const std::string& title) {
  constexpr double kSteps = 10;      // of thickness; a run of equal months needs only its ends
  constexpr double kThickest = 0.4;  // half widths, in rows
  Chart chart{.x_label = "Year", .y_label = ""};
  for (size_t satellite = 0; satellite < record.names.size(); ++satellite) {
    const std::vector<float> days = record.series(record.days, satellite);
    if (!has_values(days)) continue;
    const auto row = -static_cast<double>(chart.rows.size());
    Curve bar{.colour = nth_colour(satellite), .width = 1};
    for (size_t i = 0; i < days.size(); ++i) {
      const int month = record.months[i];
      const double length = (start_of_month(month + 1) - start_of_month(month)) / kSecondsPerDay;
      const double half = kThickest * std::round(kSteps * std::fmin(days[i] / length, 1)) / kSteps;
      const double y = days[i] > 0 ? row : kMissing;
      if (i > 0 && bar.y.back() == y && bar.spread.back() == half) {
        bar.x.back() = (month + 1) / 12.0;
        continue;
      }
      bar.x.insert(bar.x.end(), {month / 12.0, (month + 1) / 12.0});
      bar.y.insert(bar.y.end(), 2, y);
      bar.spread.insert(bar.spread.end(), 2, half);
    }
    chart.rows.push_back(record.names[satellite]);
    chart.curves.push_back(bar);
  }
  if (chart.curves.empty()) return {};
  chart.y = {0.5 - static_cast<double>(chart.rows.size()), 0.5};
  return figure(title + " coverage", "a bar is as thick as the month is full of scans",
                chart.html());
}

}  // namespace

void QualitySection::add(const Dataset& record, const std::string& title) {
  if (record.content() != "record" || !record.has("satellite_name") || !record.has("time")) return;
  const BySatellite values(record);
  const std::string figures = noise_figure(values, title) + coverage_figure(values, title);
  if (!figures.empty()) figures_.emplace(title, figures);
}

std::optional<Section> QualitySection::section(const Context& context) const {
  const std::vector<Finding> findings = findings_so_far(context);
  if (findings.empty() && figures_.empty()) return std::nullopt;
  std::string html = findings.empty()
                         ? element("p", "No finding came with these files. See their quality.csv.")
                         : finding_figures(findings);
  std::string figures;
  for (const auto& entry : figures_) figures += entry.second;
  if (!figures.empty()) html += "<h3>Noise and coverage</h3>" + group("figures", figures);
  return Section{"Quality", html};
}

}  // namespace mwcdr::report
