// Looks up a table's terms for each footprint of a swath.
#include "science/table_terms.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>

namespace mwcdr::adjust {

MonthPair months_around(double time) {
  const auto middle = [](int month) {
    return (start_of_month(month) + start_of_month(month + 1)) / 2;
  };
  const double noon = (std::floor(time / kSecondsPerDay) + 0.5) * kSecondsPerDay;
  const int own = month_of(noon);
  const int neighbour = noon < middle(own) ? own - 1 : own + 1;
  return {own % 12, neighbour % 12, (noon - middle(own)) / (middle(neighbour) - middle(own))};
}

std::vector<double> terms_at(const AdjustmentTable& table, int channel, const MonthPair& months,
                             int cell) {
  const size_t index = table.index_of(channel, months.own);
  const int neighbour = table.has_month(index, months.neighbour) ? months.neighbour : months.own;
  const std::span<const float> own = table.at(index, months.own, table.zone_of_cell[cell]);
  const std::span<const float> other = table.at(index, neighbour, table.zone_of_cell[cell]);
  std::vector<double> terms(own.size());
  for (size_t i = 0; i < terms.size(); ++i)
    terms[i] = (1 - months.share) * own[i] + months.share * other[i];
  return terms;
}

void for_each_footprint(const Swath& swath, const AdjustmentTable& table,
                        const std::vector<int32_t>& channels,
                        const std::function<void(const Footprint&)>& adjust) {
  std::vector<int32_t> cells(swath.latitude.size());
  find_cells(swath.latitude, swath.longitude, cells);
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    const bool has_time = is_valid_time(swath.time[scan]);
    const MonthPair months = has_time ? months_around(swath.time[scan]) : MonthPair();
    for (size_t view = 0; view < swath.views; ++view) {
      const size_t place = scan * swath.views + view;
      for (size_t channel = 0; channel < channels.size(); ++channel) {
        const size_t index = swath.index_of(channels[channel]) * cells.size() + place;
        if (has_time && cells[place] >= 0) {
          adjust({channel, scan, view, index,
                  terms_at(table, channels[channel], months, cells[place])});
        } else {
          swath.temperature[index] = kMissing;
        }
      }
    }
  }
}

}  // namespace mwcdr::adjust
