// Monthly or annual series, their anomalies and their trends. Months are those of calendar.hpp.
#pragma once

#include <mwcdr/calendar.hpp>
#include <mwcdr/context.hpp>

namespace mwcdr {

// Both ends are included. By default it holds every month.
struct Months {
  int first = 0;
  int last = 120000;

  bool holds(int month) const { return month >= first && month <= last; }
  bool empty() const { return last < first; }
  Months within(Months other) const {
    return {std::max(first, other.first), std::min(last, other.last)};
  }
  // "1979-01 to 1998-12".
  std::string text() const;
};

inline constexpr Months kUsualBase{1979 * 12, 1998 * 12 + 11};
// With fewer months, taking out the seasonal cycle takes out the trend as well.
inline constexpr int kLeastMonthsForTrend = 24;

// The step's options `from` and `to`, each a month or a year.
Months chosen_months(const Context& context);
// The step's option `base`: years such as 1979-1998, or "fitted" for the months given.
std::optional<Months> chosen_base(const Context& context, Months fitted);

struct Series {
  int first = 0;
  int step = 1;                  // months; 12 for annual values
  std::vector<double> values{};  // K; NaN where missing

  int month(size_t index) const { return first + static_cast<int>(index) * step; }
  // NaN outside the series.
  double at(int month) const;
  // From the first value to the last; empty if there is none.
  Months span() const;
  int count() const;
  Series during(Months months) const;
};

// `base` if the series has a value there for each of its calendar months; else all of the series.
Months usable_base(const Series& series, Months base);
// Less each calendar month's mean over the base.
Series anomalies(Series series, Months base);
// first + factor * second, where both have a value.
Series combined(Series first, double factor, const Series& second);

// A least-squares line. What the values cannot settle is NaN.
struct Trend {
  int count = 0;
  double slope = kMissing;      // K/decade
  double error_ols = kMissing;  // standard error for independent residuals
  double lag1 = kMissing;       // autocorrelation of the residuals
  double error_ar1 = kMissing;  // standard error that allows for it
  double scatter = kMissing;    // K; standard deviation of the residuals
  double mean_month = kMissing;
  double mean = kMissing;

  double at(double month) const { return mean + slope * (month - mean_month) / kMonthsPerDecade; }
};

Trend fit_trend(const Series& series);

}  // namespace mwcdr
