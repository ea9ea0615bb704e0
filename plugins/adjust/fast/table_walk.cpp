// Interpolates a table to each day once, and finds where each footprint's terms lie in it.
#include "fast/table_walk.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>

#include "science/table_terms.hpp"

namespace mwcdr::adjust::fast {
namespace {

constexpr size_t kRunFootprints = 480;

size_t scans_in_run(size_t views) { return std::max<size_t>(kRunFootprints / views, 1); }

}  // namespace

std::vector<float> repeat_for_run(std::span<const double> by_view) {
  const size_t views = by_view.size();
  std::vector<float> values(whole_lanes(scans_in_run(views) * views));
  std::ranges::copy(by_view, values.begin());
  for (size_t scan = 1; scan < scans_in_run(views); ++scan)
    std::copy_n(values.begin(), views, &values[scan * views]);
  return values;
}

void TableWalk::blend(const AdjustmentTable& table, const std::vector<int32_t>& channels,
                      double day) {
  if (&table == table_ && channels == channels_ && day == day_) return;
  table_ = nullptr;
  const MonthPair months = months_around(day * kSecondsPerDay);
  const auto share = static_cast<float>(months.share);
  const size_t terms = table.kind.terms;
  const auto zone_size = static_cast<int32_t>(channels.size() * terms);
  start_of_cell_.assign(1, static_cast<int32_t>(table.zones) * zone_size);
  for (const int32_t zone : table.zone_of_cell) start_of_cell_.push_back(zone * zone_size);
  terms_.assign((table.zones + 1) * zone_size + kSpareTerms, kMissing);
  for (size_t place = 0; place < channels.size(); ++place) {
    const size_t index = table.index_of(channels[place], months.own);
    const float* own = table.at(index, months.own, 0).data();
    const float* other = table.has_month(index, months.neighbour)
                             ? table.at(index, months.neighbour, 0).data()
                             : own;
    for (size_t zone = 0; zone < table.zones; ++zone, own += terms, other += terms) {
      float* blended = &terms_[zone * zone_size + place * terms];
#pragma omp simd
      for (size_t i = 0; i < terms; ++i) blended[i] = own[i] + share * (other[i] - own[i]);
    }
  }
  table_ = &table;
  channels_ = channels;
  day_ = day;
}

void TableWalk::walk(const Swath& swath, const AdjustmentTable& table,
                     const std::vector<int32_t>& channels, std::span<float> adjustment,
                     const Action& action) {
  const size_t most_scans = scans_in_run(swath.views);
  std::vector<int32_t> zone_start(whole_lanes(most_scans * swath.views));
  std::vector<float*> temperatures(channels.size());
  std::vector<float*> adjustments(channels.size());
  const auto start_of = [&](int32_t channel, size_t scan) {
    return (swath.index_of(channel) * swath.scans + scan) * swath.views;
  };
  for (size_t first = 0, end = 0; first < swath.scans; first = end) {
    end = first + 1;
    if (!is_valid_time(swath.time[first])) {
      for (const int32_t channel : channels)
        std::fill_n(&swath.temperature[start_of(channel, first)], swath.views, kMissing);
      continue;
    }
    const double day = std::floor(swath.time[first] / kSecondsPerDay);
    const auto same_day = [&](double time) {
      return time >= day * kSecondsPerDay && time < (day + 1) * kSecondsPerDay;
    };
    while (end < std::min(swath.scans, first + most_scans) && same_day(swath.time[end])) ++end;
    blend(table, channels, day);

    const std::span<int32_t> cells(zone_start.data(), (end - first) * swath.views);
    find_cells(swath.latitude.subspan(first * swath.views, cells.size()),
               swath.longitude.subspan(first * swath.views, cells.size()), cells);
    const int32_t* start_of_cell = &start_of_cell_[1];
    for (int32_t& cell : cells) cell = start_of_cell[cell];
    for (size_t place = 0; place < channels.size(); ++place) {
      temperatures[place] = &swath.temperature[start_of(channels[place], first)];
      adjustments[place] = &adjustment[start_of(channels[place], first)];
    }
    action({first, end - first, cells.size(), zone_start.data(), terms_.data(), temperatures,
            adjustments});
  }
}

}  // namespace mwcdr::adjust::fast
