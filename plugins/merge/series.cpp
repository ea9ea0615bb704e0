#include "series.hpp"

#include <cmath>

namespace mwcdr::merge {
namespace {

// A mean for each column, of the values that are not missing.
class RunningMean {
 public:
  explicit RunningMean(size_t width) : sums_(width), counts_(width) {}

  void add(std::span<const float> values) {
#pragma omp simd
    for (size_t i = 0; i < values.size(); ++i) {
      const float value = values[i];
      sums_[i] += or_zero(!std::isnan(value), value);
      counts_[i] += or_zero(!std::isnan(value), 1);
    }
  }
  // Writes the means and starts again.
  void take(std::span<float> means) {
#pragma omp simd
    for (size_t i = 0; i < means.size(); ++i) {
      means[i] = static_cast<float>(sums_[i] / counts_[i]);
      sums_[i] = 0;
      counts_[i] = 0;
    }
  }

 private:
  std::vector<double> sums_;
  std::vector<float> counts_;
};

}  // namespace

bool Series::has(int month) const {
  const std::span<const float> values = (*this)[month];
  return std::any_of(values.begin(), values.end(), [](float value) { return !std::isnan(value); });
}

MonthSpan months_of(const Constellation& all) {
  return {all.samples.front().month, all.samples.back().month};
}

Series average_family(const Constellation& all, int family, size_t width,
                      const std::function<void(size_t, std::span<float>)>& write) {
  Series series(months_of(all), width);
  RunningMean mean(width);
  std::vector<float> values(width);
  bool any = false;
  for (size_t i = 0; i < all.samples.size(); ++i) {
    const Sample& sample = all.samples[i];
    if (sample.averaged && all.family(sample) == family) {
      write(i, values);
      mean.add(values);
      any = true;
    }
    const bool month_ends = i + 1 == all.samples.size() || all.samples[i + 1].month != sample.month;
    if (month_ends && std::exchange(any, false)) mean.take(series[sample.month]);
  }
  return series;
}

MonthSpan usable_base(const Series& series, MonthSpan wanted) {
  std::array<bool, 12> anywhere{};
  std::array<bool, 12> in_base{};
  for (int month = series.months().first; month <= series.months().last; ++month) {
    if (!series.has(month)) continue;
    anywhere[month % 12] = true;
    if (wanted.holds(month)) in_base[month % 12] = true;
  }
  if (in_base != anywhere) return series.months();
  return {std::max(wanted.first, series.months().first),
          std::min(wanted.last, series.months().last)};
}

Series anomalies(Series series, MonthSpan base) {
  const auto [first, last] = series.months();
  RunningMean mean(series.width());
  std::vector<float> normal(series.width());
  for (int start = first; start < first + 12; ++start) {
    for (int month = start; month <= last; month += 12) {
      if (base.holds(month)) mean.add(series[month]);
    }
    mean.take(normal);
    for (int month = start; month <= last; month += 12) {
      const std::span<float> values = series[month];
#pragma omp simd
      for (size_t i = 0; i < values.size(); ++i) values[i] -= normal[i];
    }
  }
  return series;
}

Series global_means(const Series& maps) {
  Series means(maps.months(), 1);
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

double trend(const Series& series, size_t column) {
  double count = 0, times = 0, values = 0, squares = 0, products = 0;
  for (int month = series.months().first; month <= series.months().last; ++month) {
    const double value = series[month][column];
    if (std::isnan(value)) continue;
    const double decades = (month - series.months().first) / 120.0;
    ++count;
    times += decades;
    values += value;
    squares += decades * decades;
    products += decades * value;
  }
  if (count < 24) return kMissing;
  return (products - times * values / count) / (squares - times * times / count);
}

}  // namespace mwcdr::merge
