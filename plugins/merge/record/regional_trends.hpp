// The trends of a record in the regions that `trend` offers, over all cells, land and ocean.
#pragma once

#include <mwcdr/maps.hpp>
#include <mwcdr/monthly_arrays.hpp>
#include <mwcdr/zonal.hpp>

namespace mwcdr::merge {

struct RegionalTrend {
  std::string region;
  std::string surface;  // all, land or ocean; a cell is land if half of it is
  double trend;         // K/decade; NaN with under two years of values
  Zonal weights;        // the share that each slot of a zonal profile has in the region's mean
};

// The first is for all of the first region.
std::vector<RegionalTrend> regional_trends(const MonthlyArrays& anomalies, const Map& land,
                                           const std::vector<Region>& regions);
// Of `first` less `second` in the months that both have, beside a seasonal cycle.
Trend difference_trend(const MonthlyArrays& first, const MonthlyArrays& second,
                       const Region& region);
// Per decade; NaN with under two years of values.
double trend_of(const Series& anomalies);

}  // namespace mwcdr::merge
