// The series and anomalies of monthly arrays.
#include <mwcdr/column_means.hpp>
#include <mwcdr/monthly_arrays.hpp>

namespace mwcdr {

bool MonthlyArrays::has(int month) const {
  return std::ranges::any_of((*this)[month], [](float value) { return !std::isnan(value); });
}

Series MonthlyArrays::presence() const {
  Series series{months_.first};
  for (int month = months_.first; month <= months_.last; ++month) {
    series.values.push_back(has(month) ? 1 : kMissing);
  }
  return series;
}

Series MonthlyArrays::column(size_t index) const {
  Series series{months_.first};
  for (size_t i = index; i < values_.size(); i += width_) series.values.push_back(values_[i]);
  return series;
}

MonthlyArrays anomalies(MonthlyArrays arrays, Months base) {
  remove_annual_cycle<float>(arrays.values_, arrays.width_, 12, [&](size_t row) {
    return base.holds(arrays.months_.first + static_cast<int>(row));
  });
  return arrays;
}

}  // namespace mwcdr
