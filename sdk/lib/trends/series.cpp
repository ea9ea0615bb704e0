// Series, their anomalies and their least-squares trends.
#include <cmath>
#include <mwcdr/column_means.hpp>
#include <mwcdr/series.hpp>
#include <numeric>

namespace mwcdr {
namespace {

// One bit for each calendar month that has a value.
unsigned calendar_months(const Series& series) {
  unsigned bits = 0;
  for (size_t i = 0; i < series.values.size(); ++i) {
    if (!std::isnan(series.values[i])) bits |= 1U << series.month(i) % 12;
  }
  return bits;
}

// The mean product of each residual and the next, over the pairs that no gap breaks.
double mean_lagged_product(const std::vector<double>& residuals) {
  double sum = 0;
  double pairs = 0;
  for (size_t i = 1; i < residuals.size(); ++i) {
    const double product = residuals[i - 1] * residuals[i];
    if (std::isnan(product)) continue;
    sum += product;
    pairs += 1;
  }
  return sum / pairs;
}

}  // namespace

double Series::at(int month) const {
  if (month < first || (month - first) % step != 0) return kMissing;
  const size_t index = (month - first) / step;
  return index < values.size() ? values[index] : kMissing;
}

Months Series::span() const {
  Months months{0, -1};
  for (size_t i = 0; i < values.size(); ++i) {
    if (!std::isnan(values[i]))
      months = {months.empty() ? month(i) : months.first, month(i) + step - 1};
  }
  return months;
}

int Series::count() const {
  return static_cast<int>(
      std::count_if(values.begin(), values.end(), [](double value) { return !std::isnan(value); }));
}

Series Series::during(Months months) const {
  Series part{first, step};
  for (size_t i = 0; i < values.size(); ++i) {
    if (!months.holds(month(i))) continue;
    if (part.values.empty()) part.first = month(i);
    part.values.push_back(values[i]);
  }
  return part;
}

Months usable_base(const Series& series, Months base) {
  const Series inside = series.during(base);
  return calendar_months(inside) == calendar_months(series) ? inside.span() : series.span();
}

Series anomalies(Series series, Months base) {
  remove_annual_cycle<double>(series.values, 1, 12 / std::gcd(12, series.step),
                              [&](size_t i) { return base.holds(series.month(i)); });
  return series;
}

Series combined(Series first, double factor, const Series& second) {
  for (size_t i = 0; i < first.values.size(); ++i) {
    first.values[i] += factor * second.at(first.month(i));
  }
  return first;
}

Trend fit_trend(const Series& series) {
  Trend trend{.count = series.count()};
  if (trend.count < 3) return trend;
  const double n = trend.count;
  const auto sum = [&](const auto& term) {
    double total = 0;
    for (size_t i = 0; i < series.values.size(); ++i) {
      if (!std::isnan(series.values[i])) total += term(series.month(i), series.values[i]);
    }
    return total;
  };
  const double middle = trend.mean_month = sum([](double t, double) { return t; }) / n;
  trend.mean = sum([](double, double y) { return y; }) / n;
  const double spread = sum([&](double t, double) { return (t - middle) * (t - middle); });
  trend.slope = kMonthsPerDecade *
                sum([&](double t, double y) { return (t - middle) * (y - trend.mean); }) / spread;

  std::vector<double> residuals = series.values;
  double squares = 0;
  for (size_t i = 0; i < residuals.size(); ++i) {
    residuals[i] -= trend.at(series.month(i));
    if (!std::isnan(residuals[i])) squares += residuals[i] * residuals[i];
  }
  trend.scatter = std::sqrt(squares / (n - 2));
  trend.error_ols = kMonthsPerDecade * trend.scatter / std::sqrt(spread);
  trend.lag1 = mean_lagged_product(residuals) * (n - 1) / squares;
  const double independent = n * (1 - trend.lag1) / (1 + trend.lag1);
  if (independent > 2) trend.error_ar1 = trend.error_ols * std::sqrt((n - 2) / (independent - 2));
  if (squares == 0) trend.error_ar1 = 0;
  return trend;
}

}  // namespace mwcdr
