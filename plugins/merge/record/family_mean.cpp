// Averages over the satellites of a family, and over the globe.
#include "record/family_mean.hpp"

#include <cmath>
#include <mwcdr/column_means.hpp>

namespace mwcdr::merge {

MonthlyArrays average_family(const Constellation& constellation, int family, size_t width,
                             const std::function<void(size_t, std::span<float>)>& write) {
  MonthlyArrays series(constellation.months(), width);
  ColumnMeans mean(width);
  std::vector<float> values(width);
  bool any = false;
  for (size_t i = 0; i < constellation.samples.size(); ++i) {
    const Sample& sample = constellation.samples[i];
    if (sample.averaged && constellation.family(sample) == family) {
      write(i, values);
      mean.add<float>(values);
      any = true;
    }
    const bool month_ends =
        i + 1 == constellation.samples.size() || constellation.samples[i + 1].month != sample.month;
    if (month_ends && std::exchange(any, false)) mean.take<float>(series[sample.month]);
  }
  return series;
}

MonthlyArrays global_means(const MonthlyArrays& maps) {
  MonthlyArrays means(maps.months(), 1);
  for (int month = maps.months().first; month <= maps.months().last; ++month) {
    const std::span<const float> map = maps[month];
    double sum = 0;
    double area = 0;
    for (int row = 0; row < kRows; ++row) {
      const double weight = cell_area(row);
      for (const float value : map.subspan(row * kColumns, kColumns)) {
        if (std::isnan(value)) continue;
        sum += weight * value;
        area += weight;
      }
    }
    means[month][0] = sum / area;
  }
  return means;
}

double trend_of(const MonthlyArrays& anomalies, size_t column) {
  const Trend trend = fit_trend(anomalies.column(column));
  return trend.count < kLeastMonthsForTrend ? kMissing : trend.slope;
}

}  // namespace mwcdr::merge
