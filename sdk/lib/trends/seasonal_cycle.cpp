// Annual means and seasonal trends, built on the anomalies and the line of series.hpp.
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/seasonal_cycle.hpp>

namespace mwcdr {

bool has_seasonal_cycle(const Series& series) {
  return series.step == 1 && series.count() >= 3 * 12 &&
         fit_trend(anomalies(series, series.span())).scatter < 0.6 * fit_trend(series).scatter;
}

Series annual_means(const Series& series) {
  if (series.step == 12) return series;
  Series years{series.first / 12 * 12, 12};
  for (int january = years.first; january <= series.span().last; january += 12) {
    double sum = 0;
    for (int month = january; month < january + 12; ++month) sum += series.at(month);
    years.values.push_back(sum / 12);
  }
  return years;
}

Series running_annual_means(const Series& series) {
  Series means = series;
  for (size_t i = 0; i < series.values.size(); ++i) {
    const int month = series.month(i);
    means.values[i] = (series.at(month - 6) + series.at(month + 6)) / 24;
    for (int near = month - 5; near <= month + 5; ++near) means.values[i] += series.at(near) / 12;
  }
  return means;
}

Trend seasonal_trend(const Series& series) {
  if (series.count() < kLeastMonthsForTrend) return {.count = series.count()};
  Series line = series;
  for (size_t i = 0; i < line.values.size(); ++i)
    line.values[i] = 0 * line.values[i] + line.month(i) / kMonthsPerDecade;
  line = anomalies(line, Months());
  const Series departures = anomalies(series, Months());
  // Anomalies keep the same share of any trend as they do of this straight line's.
  const double kept = fit_trend(line).slope;
  const double slope = fit_trend(departures).slope / kept;
  Trend trend = fit_trend(combined(departures, -slope, line));
  trend.slope = slope;
  trend.error_ar1 /= std::sqrt(kept);
  return trend;
}

}  // namespace mwcdr
