// A map, or any other array of values, for each month of a span, all in memory.
#pragma once

#include <mwcdr/series.hpp>

namespace mwcdr {

class MonthlyArrays {
 public:
  MonthlyArrays() = default;
  // All missing.
  MonthlyArrays(Months months, size_t width)
      : months_(months),
        width_(width),
        values_((months.last - months.first + 1) * width, kMissing) {}

  Months months() const { return months_; }
  size_t width() const { return width_; }
  std::span<float> operator[](int month) { return {&values_[start(month)], width_}; }
  std::span<const float> operator[](int month) const { return {&values_[start(month)], width_}; }
  bool has(int month) const;
  // 1 for each month that has a value.
  Series presence() const;
  Series column(size_t index) const;

  // Less each calendar month's mean over the base.
  friend MonthlyArrays anomalies(MonthlyArrays arrays, Months base);

 private:
  size_t start(int month) const { return (month - months_.first) * width_; }

  Months months_{0, -1};
  size_t width_ = 0;
  std::vector<float> values_;
};

}  // namespace mwcdr
