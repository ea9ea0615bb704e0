// The maps that trend and compare write.
#include "map_output.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/file_attributes.hpp>
#include <mwcdr/netcdf_appender.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/swath.hpp>

namespace mwcdr::analyse {
namespace {

constexpr size_t kMostValuesPassedOn = size_t{1} << 26;

Dataset map_dataset(const char* content, const Origin& origin, const Axes& axes) {
  Dataset dataset(content);
  dataset.set_text("title", origin.input);
  dataset.set_text("layer", origin.layer);
  if (!origin.base.empty()) dataset.set_text("base_period", origin.base);
  std::vector<double> rows, columns;
  for (size_t row = 0; row < axes.latitude.size(); ++row) {
    rows.insert(rows.end(), {axes.latitude_edge(row), axes.latitude_edge(row + 1)});
  }
  const double half = axes.cell_width() / 2;
  for (const double centre : axes.longitude)
    columns.insert(columns.end(), {centre - half, centre + half});
  add_axis(dataset, "latitude", "degrees_north", "Y", rows);
  add_axis(dataset, "longitude", "degrees_east", "X", columns);
  // A row at a pole is not in the middle of its edges.
  std::copy(axes.latitude.begin(), axes.latitude.end(),
            dataset.variable("latitude").span<double>().begin());
  return dataset;
}

Dataset trend_dataset(const Origin& origin, const MapSeries& anomalies, Months span) {
  const TrendMap map = fit_trend_map(anomalies);
  Dataset trends = map_dataset("trend_map", origin, anomalies.axes);
  trends.set_text("period", span.text());
  const Names axes{"latitude", "longitude"};
  const std::string units = (origin.units == "K" ? "K" : "(" + origin.units + ")") + "/(10 year)";
  std::ranges::copy(map.slope,
                    trends.add<float>("trend", axes, units, "least-squares trend").begin());
  std::ranges::copy(
      map.error_ar1,
      trends.add<float>("stderr_ar1", axes, units, "standard error, with autocorrelation").begin());
  return trends;
}

Dataset anomaly_dataset(const Origin& origin, const MapSeries& anomalies,
                        std::span<const int> months) {
  Dataset maps = map_dataset("anomalies", origin, anomalies.axes);
  std::vector<double> edges;
  for (const int month : months)
    edges.insert(edges.end(),
                 {start_of_month(month), start_of_month(month + anomalies.period.step())});
  add_axis(maps, "time", kTimeUnits, "T", edges);
  maps.set_text("calendar", "standard", "time");
  const std::span<float> values = Record::add_to(maps, origin.units, "anomaly").values;
  const size_t cells = anomalies.axes.cells();
  for (size_t i = 0; i < months.size(); ++i)
    anomalies.read(months[i], 0, values.subspan(i * cells, cells));
  return maps;
}

}  // namespace

void write_maps(const Context& context, const Origin& origin, const MapSeries& anomalies,
                const std::string& stem, const InputRecord& source) {
  if (context.output().empty() || output_is_table(context)) return;
  const Series present = anomalies.presence();
  if (!is_too_short(origin, present)) {
    Dataset trends = trend_dataset(origin, anomalies, present.span());
    trends.set_file_name(stem + "_trend.nc");
    context.emit(std::move(trends));
  }
  if (!output_is_folder(context)) return;
  const std::vector<int> months = anomalies.months();
  const bool fits = months.size() * anomalies.axes.cells() <= kMostValuesPassedOn;
  Dataset maps =
      anomaly_dataset(origin, anomalies, std::span(months).first(fits ? months.size() : 1));
  if (fits) {
    maps.set_file_name(stem + "_anomalies.nc");
    return context.emit(std::move(maps));
  }
  for (const auto& [name, text] : source.provenance) maps.set_text(name, text);
  prepare_file_attributes(maps);
  NetcdfAppender file(context.stage_file(fmt::format("{}/{}_anomalies.nc", context.output(), stem)),
                      maps);
  for (const int& month : std::span(months).subspan(1)) {
    context.stop_if_cancelled();
    file.append(anomaly_dataset(origin, anomalies, {&month, 1}));
  }
  file.close();
}

}  // namespace mwcdr::analyse
