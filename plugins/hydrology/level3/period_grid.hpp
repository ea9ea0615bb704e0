// One satellite's and instrument's products over one period. The sums are of the packed integers,
// so they are exact in any order.
#pragma once

#include <mwcdr/context.hpp>

#include "level3/orbit.hpp"

namespace mwcdr::hydrology {

class PeriodGrid {
 public:
  // `resolution` in degrees. Cells start at 90 S and 180 W.
  PeriodGrid(const Level2Orbit& first, Period period, double resolution);

  void add_scan(const Level2Orbit& orbit, size_t scan);
  Dataset to_dataset() const;
  // Area-weighted over the cells with data whose centres lie within `latitude` of the equator.
  double tropical_mean(size_t product_index, double latitude) const;

  std::string platform;
  std::string instrument;
  std::string water_method;
  Period period;
  std::vector<Product> products;

 private:
  struct Sum {
    int64_t total = 0;
    int64_t squares = 0;
    int32_t count = 0;
    int32_t raining = 0;  // these three are for rain rate
    int32_t snowing = 0;
    int32_t coded = 0;
  };

  // Node 0 is ascending, 1 descending, and 2 both.
  Sum sum_of(size_t product_index, int node, int cell) const;
  void add_coordinates(Dataset& grid) const;
  void add_product(Dataset& grid, size_t product_index) const;
  void add_rain_statistics(Dataset& grid, size_t product_index) const;

  double resolution_;
  int rows_;
  int cells_;
  std::unique_ptr<Sum, void (*)(void*)> sums_;  // by node, cell and product
};

}  // namespace mwcdr::hydrology
