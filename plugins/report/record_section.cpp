// A record's series, trends and maps.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/merge_parameters.hpp>
#include <mwcdr/seasonal_cycle.hpp>
#include <mwcdr/text.hpp>

#include "chart.hpp"
#include "html.hpp"
#include "sections.hpp"

namespace mwcdr::report {
namespace {

constexpr double kErrorsIn95 = 1.96;

std::string tile(std::string_view value, std::string_view meaning) {
  return "<div>" + element("b", value) + escaped(meaning) + "</div>";
}

std::string trend_text(const Trend& trend) {
  return with_error(trend.slope, kErrorsIn95 * trend.error_ar1, 3);
}

std::string headline(const Dataset& record, const Series& global, Months months) {
  const Trend trend = fit_trend(global);
  std::string tiles = tile(trend_text(trend) + " K/decade",
                           "global trend, with its 95% interval from the variability");
  if (const auto interval = read_merge_trend(record).interval; !std::isnan(interval[0])) {
    tiles += tile(fmt::format("± {} K/decade", fixed((interval[1] - interval[0]) / 2, 3)),
                  "95% interval from the merge's errors, for the whole record");
  }
  return group("tiles",
               tiles + tile(months.text(), fmt::format("{} months with data", trend.count)));
}

std::string series_figure(const Series& global) {
  const Trend trend = fit_trend(global);
  const Series yearly = running_annual_means(global);
  Series line = global;
  std::vector<double> spread;
  for (size_t i = 0; i < global.values.size(); ++i) {
    const int month = global.month(i);
    line.values[i] = trend.at(month);
    spread.push_back(kErrorsIn95 * trend.error_ar1 * std::abs(month - trend.mean_month) /
                     kMonthsPerDecade);
  }
  Chart chart{"Year",
              "Anomaly (K)",
              {curve_of(global, "#9db7d5", "monthly"), curve_of(yearly, "#1f5fa8", "12-month mean"),
               curve_of(line, "#b2182b", "trend, with the 95% range of its slope")}};
  chart.curves[0].width = 1;
  chart.curves[2].spread = spread;
  return figure("Global mean", "", chart.html());
}

std::string latitude_figure(const MapSeries& maps, const ZonalSums& sums) {
  Curve curve{.x = maps.axes.latitude, .colour = "#1f5fa8"};
  for (size_t row = 0; row < curve.x.size(); ++row) {
    const Trend trend = fit_trend(sums.row_mean(row));
    curve.y.push_back(trend.count < kLeastMonthsForTrend ? kMissing : trend.slope);
    curve.spread.push_back(kErrorsIn95 * trend.error_ar1);
  }
  const Chart chart{"Latitude (degrees north)", "Trend (K/decade)", {curve}, {-90, 90}, {0, 0}};
  return figure("Trend by latitude", "with its 95% interval", chart.html());
}

std::string region_figure(const Context& context, const MapSeries& maps, const ZonalSums& all) {
  const ZonalSums land(maps, surface_cells(context, maps.axes, "land"));
  const ZonalSums ocean(maps, surface_cells(context, maps.axes, "ocean"));
  std::vector<Names> rows = {{"Region", "All", "Land", "Ocean"}};
  for (const Region& region : find_regions(context, "all")) {
    rows.push_back({join(split(region.name, "-"), " ")});
    for (const ZonalSums* sums : {&all, &land, &ocean})
      rows.back().push_back(trend_text(fit_trend(sums->mean(region))));
  }
  return figure("Regional trends", "K/decade, with 95% intervals", table(rows));
}

std::string with_trends(const Context& context, const Dataset& record, MapSeries maps,
                        Months months) {
  const Months wanted = chosen_base(context, months).value_or(kUsualBase);
  const Months base = usable_base(maps.presence(), wanted);
  maps = anomalies(maps, base).during(months);
  const ZonalSums sums(maps);
  const Series global = sums.mean({});
  Raster raster;
  raster.paint(maps.axes, fit_trend_map(maps).slope);
  const bool moved = !wanted.holds(base.first) || !wanted.holds(base.last);
  return element("p",
                 fmt::format("{}. Anomalies refer to {}{}. Intervals allow for autocorrelation.",
                             label_of(record), base.text(),
                             moved ? ", since the base period lacks data" : "")) +
         headline(record, global, months) +
         group("figures", series_figure(global) +
                              figure("Trend map", "grey has too few months",
                                     map_html(raster, Palette::kDiverging, "K/decade")) +
                              latitude_figure(maps, sums) + region_figure(context, maps, sums));
}

std::string without_trends(const Dataset& record, const MapSeries& maps) {
  Raster raster;
  for (const int month : maps.months()) raster.paint(maps.axes, maps.at(month));
  const bool absolute = maps.is_absolute;
  const Series mean = ZonalSums(maps).mean({});
  const Chart chart{
      "Year", absolute ? "Temperature (K)" : "Anomaly (K)", {curve_of(mean, "#1f5fa8")}};
  return element("p", label_of(record)) +
         group("warning", fmt::format("Months with data: {}. A trend needs {}.", mean.count(),
                                      kLeastMonthsForTrend)) +
         "<p></p>" +
         group("figures",
               figure("Area mean", "of the cells with data", chart.html()) +
                   figure("Mean of all months", "grey is missing",
                          map_html(raster, absolute ? Palette::kSequential : Palette::kDiverging,
                                   "K")));
}

}  // namespace

Section record_section(const Context& context, const Dataset& record, const MapSeries& maps) {
  const Series present = maps.presence().during(chosen_months(context));
  const std::string results = present.count() >= kLeastMonthsForTrend
                                  ? with_trends(context, record, maps, present.span())
                                  : without_trends(record, maps.during(present.span()));
  std::string title = layer_of(record).empty() ? label_of(record) : layer_of(record);
  if (record.content() == "family_record") title += ", " + record.text("instrument") + " alone";
  if (record.content() == "realisation")
    title += ", realisation " + fixed(record.number("realisation"), 0);
  return {title, results + merge_figures(record) + provenance(record)};
}

}  // namespace mwcdr::report
