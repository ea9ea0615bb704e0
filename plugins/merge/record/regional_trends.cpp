// Takes a record's regional means, as `trend` does, and the weights that carry its errors there.
#include "record/regional_trends.hpp"

#include <cmath>
#include <mwcdr/seasonal_cycle.hpp>
#include <numeric>

namespace mwcdr::merge {
namespace {

Maps as_maps(const MonthlyArrays& arrays) {
  Maps maps = Maps::blank(Axes::standard(), arrays.months());
  std::copy_n(arrays[arrays.months().first].data(), maps.values.size(), maps.values.begin());
  return maps;
}

// The cell-months with data that each slot stands for.
Zonal presence_of(const Maps& maps, const Map& land, std::span<const char> cells) {
  std::vector<int> months(kCells);
  for (size_t i = 0; i < maps.values.size(); i += kCells) {
    for (int cell = 0; cell < kCells; ++cell)
      months[cell] += std::isnan(maps.values[i + cell]) ? 0 : 1;
  }
  Zonal presence{};
  for (int cell = 0; cell < kCells; ++cell) {
    const auto count = static_cast<float>(cells[cell] * months[cell]);
    presence[slot_of(kLand, cell / kColumns)] += count * land[cell];
    presence[slot_of(kOcean, cell / kColumns)] += count * (1 - land[cell]);
  }
  return presence;
}

Zonal weights_of(Zonal weights, const Axes& axes, const Region& region) {
  for (int slot = 0; slot < kSlots; ++slot) {
    const size_t row = slot % kRows;
    weights[slot] *=
        static_cast<float>(band_area(std::max(region.south, axes.latitude_edge(row)),
                                     std::min(region.north, axes.latitude_edge(row + 1))));
  }
  const float total = std::accumulate(weights.begin(), weights.end(), 0.0F);
  for (float& weight : weights) weight /= total;
  return weights;
}

}  // namespace

std::vector<RegionalTrend> regional_trends(const MonthlyArrays& anomalies, const Map& land,
                                           const std::vector<Region>& regions) {
  const Maps maps = as_maps(anomalies);
  std::vector<RegionalTrend> trends;
  for (const std::string surface : {"all", "land", "ocean"}) {
    std::vector<char> cells(kCells);
    for (int cell = 0; cell < kCells; ++cell) {
      cells[cell] = surface == "all" || (land[cell] >= 0.5F) == (surface == "land") ? 1 : 0;
    }
    const ZonalSums sums(maps, cells);
    const Zonal presence = presence_of(maps, land, cells);
    for (const Region& region : regions) {
      trends.push_back({region.name, surface, trend_of(sums.mean(region)),
                        weights_of(presence, maps.axes, region)});
    }
  }
  return trends;
}

Trend difference_trend(const MonthlyArrays& first, const MonthlyArrays& second,
                       const Region& region) {
  Maps maps = as_maps(first);
  const float* other = second[second.months().first].data();
  for (float& kelvin : maps.values) kelvin -= *other++;
  return seasonal_trend(ZonalSums(maps).mean(region));
}

double trend_of(const Series& anomalies) {
  const Trend trend = fit_trend(anomalies);
  return trend.count < kLeastMonthsForTrend ? kMissing : trend.slope;
}

}  // namespace mwcdr::merge
