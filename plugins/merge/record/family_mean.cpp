// Averages over the satellites of a family.
#include "record/family_mean.hpp"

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
    if ((sample.averaged || constellation.fills_gaps(family)) &&
        constellation.family(sample) == family) {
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

void keep_only_gaps(const Constellation& constellation, int family, MonthlyArrays& series) {
  for (const Sample& sample : constellation.samples) {
    if (constellation.fills_gaps(family) && constellation.family(sample) == family &&
        !sample.averaged) {
      std::ranges::fill(series[sample.month], kMissing);
    }
  }
}

}  // namespace mwcdr::merge
