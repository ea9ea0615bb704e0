// Trends and scatter of a record against radiosondes, by area, by zone and sampled at the stations.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "regrid.hpp"
#include "sondes.hpp"

namespace mwcdr::analyse {
namespace {

constexpr const char* kPaperRegions = "75S-75N,75S-30S,30S-30N,30N-75N";
constexpr double kBandDegrees = 5;

// The area mean of the means of those 5 degree bands that have data.
Series zonal_then_global(const ZonalSums& sums, const Region& region) {
  Series mean = sums.mean(region);
  std::vector<double> totals(mean.values.size()), areas(totals.size());
  for (int index = 0; index * kBandDegrees < 180; ++index) {
    const Region band{"", std::max(region.south, index * kBandDegrees - 90),
                      std::min(region.north, (index + 1) * kBandDegrees - 90)};
    const Series zonal = sums.mean(band);
    for (size_t i = 0; i < totals.size(); ++i) {
      if (std::isnan(zonal.values[i])) continue;
      totals[i] += band_area(band.south, band.north) * zonal.values[i];
      areas[i] += band_area(band.south, band.north);
    }
  }
  for (size_t i = 0; i < totals.size(); ++i) mean.values[i] = totals[i] / areas[i];
  return mean;
}

}  // namespace

Names SondeTables::columns(std::string_view own) {
  return split(fmt::format("satellite sondes layer region {}", own));
}

void SondeTables::add(const Context& context, const InputRecord& satellite,
                      const std::string& sonde_name, const MapSeries& sondes) {
  for (const MapSeries* maps : {&satellite.maps, &sondes}) {
    if (maps->period.months == 1 && maps->units == "K") continue;
    throw Error(fmt::format("{} holds {} in {}, and radiosondes are compared by month and in K",
                            maps == &sondes ? sonde_name : satellite.name, maps->period.text(),
                            maps->units));
  }
  const Months span = chosen_months(context).within(satellite.maps.span).within(sondes.span);
  MapSeries complete = satellite.maps.during(span);
  MapSeries measured = sondes.during(span);
  MapSeries sampled = regridded(complete, measured.axes);
  keep_common_cells(sampled, measured);
  const Series present = measured.presence();
  if (present.count() < kLeastMonthsForTrend) {
    throw Error(fmt::format("{} and {} have {} months in common with enough levels, and need {}",
                            satellite.name, sonde_name, present.count(), kLeastMonthsForTrend));
  }
  const Months base = usable_base(present, chosen_base(context, span).value_or(span));
  context.note(fmt::format("{} and {}: {}, with anomalies from {}", satellite.name, sonde_name,
                           present.span().text(), base.text()));
  for (MapSeries* maps : {&complete, &measured, &sampled}) *maps = anomalies(*maps, base);
  const ZonalSums complete_sums(complete), measured_sums(measured), sampled_sums(sampled);
  const std::string regions = context.text("region");
  for (const Region& region : find_regions(context, regions.empty() ? kPaperRegions : regions)) {
    const Series sonde_aw = measured_sums.mean(region);
    const Series sonde_zg = zonal_then_global(measured_sums, region);
    const Series satellite_aw = combined(complete_sums.mean(region), 1, present);
    const Series satellite_srl = sampled_sums.mean(region);
    const auto add_row = [&](ResultTable& table, std::initializer_list<Cell> cells) {
      table.rows.push_back({satellite.name, sonde_name, satellite.layer, region.name});
      table.rows.back().insert(table.rows.back().end(), cells);
    };
    const Trend difference = fit_trend(combined(satellite_srl, -1, sonde_aw));
    add_row(trends_,
            {fit_trend(satellite_aw).slope, fit_trend(sonde_aw).slope, fit_trend(sonde_zg).slope,
             fit_trend(satellite_srl).slope, difference.slope, difference.error_ar1});
    add_row(scatter_,
            {fit_trend(combined(satellite_aw, -1, sonde_aw)).scatter,
             fit_trend(combined(satellite_aw, -1, sonde_zg)).scatter, difference.scatter});
    for (int month = span.first; month <= span.last; ++month) {
      add_row(series_, {format_month(month), satellite_aw.at(month), sonde_aw.at(month),
                        sonde_zg.at(month), satellite_srl.at(month)});
    }
  }
}

}  // namespace mwcdr::analyse
