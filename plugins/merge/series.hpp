// Monthly series of maps, or of any other row of values.
#pragma once

#include "constellation.hpp"

namespace mwcdr::merge {

class Series {
 public:
  // All missing.
  Series(MonthSpan months, size_t width)
      : months_(months),
        width_(width),
        values_((months.last - months.first + 1) * width, kMissing) {}

  MonthSpan months() const { return months_; }
  size_t width() const { return width_; }
  std::span<float> operator[](int month) { return {&values_[start(month)], width_}; }
  std::span<const float> operator[](int month) const { return {&values_[start(month)], width_}; }
  bool has(int month) const;

 private:
  size_t start(int month) const { return (month - months_.first) * width_; }

  MonthSpan months_;
  size_t width_;
  std::vector<float> values_;
};

// The first and last month that the record will have.
MonthSpan months_of(const Constellation& all);

// The plain mean of a family's satellites. `write` gives the values of the sample with that index.
Series average_family(const Constellation& all, int family, size_t width,
                      const std::function<void(size_t, std::span<float>)>& write);

// `wanted`, if the series has there each calendar month that it has at all; else its own months.
MonthSpan usable_base(const Series& series, MonthSpan wanted);
// Departures from each calendar month's mean over the base period.
Series anomalies(Series series, MonthSpan base);
// The area mean of each month's map.
Series global_means(const Series& maps);
// The least-squares trend of one column, per decade; NaN with under two years of values.
double trend(const Series& series, size_t column = 0);

}  // namespace mwcdr::merge
