// What a merge prints, and its rows of quality.csv.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "output/output.hpp"
#include "quality/parting.hpp"

namespace mwcdr::merge {
namespace {

// "global", or "70S-82.5N near-global".
std::string region_in_words(const Region& region) {
  const auto edge = [](double latitude) {
    return fmt::format("{:g}{}", std::abs(latitude), latitude < 0 ? 'S' : 'N');
  };
  const std::string band = edge(region.south) + "-" + edge(region.north);
  return region.north - region.south == 180 || band == region.name ? region.name
                                                                   : band + " " + region.name;
}

std::string family_line(const Merged& merged, size_t index) {
  const Names& families = merged.constellation.families;
  const Trend& trend = merged.family_trends[index];
  const std::string sides = fmt::format(
      "{} {} less {}", merged.request.label,
      join(Names(families.begin(), families.begin() + static_cast<ptrdiff_t>(index) + 1), " and "),
      families[index + 1]);
  if (std::isnan(trend.slope)) return sides + ": they overlap too briefly for a trend\n";
  return fmt::format("{}: {:+.4f} +/- {:.4f} K/decade over {} months of overlap\n", sides,
                     trend.slope, error_of(trend), trend.count);
}

}  // namespace

std::string summary_of(const Merged& merged) {
  const size_t count = merged.constellation.satellites.size();
  const double trend = merged.trends.front().trend;
  const auto [below, above] = merged.uncertainty.regions.front().interval;
  std::string text =
      fmt::format("{} {} to {}, {} satellite{}", merged.request.label,
                  format_month(merged.record.months().first),
                  format_month(merged.record.months().last), count, count == 1 ? "" : "s");
  if (!std::isnan(trend)) {
    text += fmt::format(": {} trend {:+.4f} K/decade",
                        region_in_words(merged.request.rules.regions.front()), trend);
  }
  if (!std::isnan(trend + below)) {
    text +=
        fmt::format(", 95% interval of the merge {:+.4f} to {:+.4f}", trend - above, trend - below);
  }
  text += "\n";
  for (size_t i = 0; i < merged.family_trends.size(); ++i) text += family_line(merged, i);
  return text;
}

std::vector<Finding> rows_of(const MonthsFinding& finding, const std::string& instrument,
                             const std::string& layer) {
  std::vector<Finding> rows;
  for (const int month : finding.months) {
    if (rows.empty() || rows.back().period.end != start_of_month(month)) {
      rows.push_back({.action = finding.action,
                      .check = finding.check,
                      .platform = finding.platform,
                      .instrument = instrument,
                      .layers = {layer},
                      .period = {start_of_month(month), 0},
                      .whole_months = true,
                      .note = finding.reason});
    }
    rows.back().period.end = start_of_month(month + 1);
  }
  return rows;
}

}  // namespace mwcdr::merge
