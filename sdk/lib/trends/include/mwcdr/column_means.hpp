// Means over time of each column of an array, such as each cell of a map. Every climatology, and so
// every anomaly, is formed with these.
#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace mwcdr {

// Missing values are left out, and a column with none has the mean NaN.
class ColumnMeans {
 public:
  explicit ColumnMeans(size_t width) : sums_(width), counts_(width) {}

  template <class T>
  void add(std::span<const T> values) {
#pragma omp simd
    for (size_t i = 0; i < values.size(); ++i) {
      const T value = values[i];
      const T counted = std::isnan(value) ? 0 : 1;
      const T part = std::isnan(value) ? 0 : value;
      sums_[i] += part;
      counts_[i] += static_cast<float>(counted);
    }
  }
  // Writes the means and starts again.
  template <class T>
  void take(std::span<T> means) {
#pragma omp simd
    for (size_t i = 0; i < means.size(); ++i) {
      means[i] = static_cast<T>(sums_[i] / counts_[i]);
      sums_[i] = 0;
      counts_[i] = 0;
    }
  }

 private:
  std::vector<double> sums_;
  std::vector<float> counts_;
};

// Takes from each row of `values` its calendar month's mean over the rows that `in_base` accepts.
// There are `rows_in_year` rows to a year: 12, or 1 for annual values.
template <class T, class InBase>
void remove_annual_cycle(std::span<T> values, size_t width, size_t rows_in_year,
                         const InBase& in_base) {
  const size_t rows = width == 0 ? 0 : values.size() / width;
  ColumnMeans means(width);
  std::vector<T> normal(width);
  for (size_t start = 0; start < rows_in_year; ++start) {
    for (size_t row = start; row < rows; row += rows_in_year) {
      if (in_base(row)) means.add<T>(values.subspan(row * width, width));
    }
    means.take<T>(normal);
    for (size_t row = start; row < rows; row += rows_in_year) {
#pragma omp simd
      for (size_t i = 0; i < width; ++i) values[row * width + i] -= normal[i];
    }
  }
}

}  // namespace mwcdr
