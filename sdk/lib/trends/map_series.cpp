// Maps through time, and the sums over them.
#include <cmath>
#include <mwcdr/column_means.hpp>
#include <mwcdr/map_series.hpp>

namespace mwcdr {
namespace {

constexpr size_t kValuesInBlock = size_t{1} << 24;

bool has_any(std::span<const float> values) {
  return std::ranges::any_of(values, [](float value) { return !std::isnan(value); });
}

}  // namespace

Maps MapSeries::whole() const {
  Maps maps = Maps::blank(axes, span);
  for (const int month : months()) read(month, 0, maps.at(month));
  return maps;
}

void MapSeries::read(int month, size_t first_row, std::span<float> rows) const {
  if (span.holds(month) && month % period.step() == 0) return reader(month, first_row, rows);
  std::ranges::fill(rows, kMissing);
}

std::vector<float> MapSeries::at(int month) const {
  std::vector<float> map(axes.cells());
  read(month, 0, map);
  return map;
}

std::vector<int> MapSeries::months() const {
  std::vector<int> all;
  for (int month = span.first; month <= span.last; ++month) {
    if (month % period.step() == 0) all.push_back(month);
  }
  return all;
}

Series MapSeries::presence() const {
  const std::vector<int> all = months();
  Series series{all.empty() ? span.first : all.front(), period.step()};
  std::vector<float> row(axes.longitude.size());
  for (const int month : all) {
    read(month, axes.latitude.size() / 2, row);  // which usually settles it
    series.values.push_back(has_any(row) || has_any(at(month)) ? 0 : kMissing);
  }
  return series;
}

MapSeries MapSeries::during(Months months) const {
  MapSeries part = *this;
  part.span = months;
  part.reader = [whole = *this](int month, size_t first_row, std::span<float> rows) {
    whole.read(month, first_row, rows);
  };
  return part;
}

MapSeries anomalies(const MapSeries& maps, Months base) {
  const size_t cells = maps.axes.cells();
  const auto means = std::make_shared<std::array<std::vector<double>, 12>>();
  for (int calendar_month = 0; calendar_month < 12; calendar_month += maps.period.step()) {
    ColumnMeans normal(cells);
    for (const int month : maps.months()) {
      if (month % 12 == calendar_month && base.holds(month)) normal.add<float>(maps.at(month));
    }
    normal.take<double>((*means)[calendar_month] = std::vector<double>(cells));
  }
  MapSeries result = maps;
  result.is_absolute = false;
  result.reader = [maps, means](int month, size_t first_row, std::span<float> rows) {
    maps.read(month, first_row, rows);
    const double* mean = &(*means)[month % 12][first_row * maps.axes.longitude.size()];
    for (size_t i = 0; i < rows.size(); ++i) rows[i] = static_cast<float>(rows[i] - mean[i]);
  };
  return result;
}

MapSeries combined(const MapSeries& first, double factor, const MapSeries& second) {
  MapSeries result = first;
  result.reader = [first, factor, second](int month, size_t first_row, std::span<float> rows) {
    first.read(month, first_row, rows);
    std::vector<float> others(rows.size());
    second.read(month, first_row, others);
    for (size_t i = 0; i < rows.size(); ++i) rows[i] += static_cast<float>(factor * others[i]);
  };
  return result;
}

MapSeries joined(const MapSeries& first, const MapSeries& second) {
  MapSeries result = first;
  result.span = {std::min(first.span.first, second.span.first),
                 std::max(first.span.last, second.span.last)};
  result.reader = [first, second](int month, size_t first_row, std::span<float> rows) {
    (second.span.holds(month) ? second : first).read(month, first_row, rows);
  };
  return result;
}

MapSeries annual_means(const MapSeries& maps) {
  MapSeries years = maps;
  years.period = {12, true};
  years.span = {maps.span.first / 12 * 12, maps.span.last / 12 * 12 + 11};
  years.reader = [maps](int january, size_t first_row, std::span<float> rows) {
    std::vector<double> sums(rows.size());
    for (int month = january; month < january + 12; ++month) {
      maps.read(month, first_row, rows);
      for (size_t i = 0; i < rows.size(); ++i) sums[i] += rows[i];
    }
    for (size_t i = 0; i < rows.size(); ++i) rows[i] = static_cast<float>(sums[i] / 12);
  };
  return years;
}

TrendMap fit_trend_map(const MapSeries& maps) {
  Series series = maps.presence();
  const int present = series.count();
  const size_t steps = series.values.size();
  const size_t width = maps.axes.longitude.size();
  const size_t cells = maps.axes.cells();
  const size_t block = width * std::max<size_t>(kValuesInBlock / (width * steps + 1), 1);
  TrendMap map{std::vector<float>(cells, kMissing), std::vector<float>(cells, kMissing)};
  std::vector<float> values(std::min(block, cells) * steps);
  for (size_t first = 0; first < cells; first += block) {
    const size_t count = std::min(block, cells - first);
    for (size_t i = 0; i < steps; ++i)
      maps.read(series.month(i), first / width, std::span(values).subspan(i * count, count));
    for (size_t cell = 0; cell < count; ++cell) {
      for (size_t i = 0; i < steps; ++i) series.values[i] = values[i * count + cell];
      const Trend trend = fit_trend(series);
      if (10 * trend.count < 7 * present) continue;
      map.slope[first + cell] = static_cast<float>(trend.slope);
      map.error_ar1[first + cell] = static_cast<float>(trend.error_ar1);
    }
  }
  return map;
}

}  // namespace mwcdr
