// Sums footprints into cells by node, and gives their means and rain statistics as a dataset.
#include "level3/period_grid.hpp"

#include <mwcdr/cells.hpp>
#include <mwcdr/swath.hpp>

namespace mwcdr::hydrology {
namespace {

const Names kByCell = {"time", "node", "latitude", "longitude"};

// Below 0.3 mm the retrieved ice water path runs away on weak scattering.
bool counts_in_mean(Product product, Stored value, Stored diameter) {
  if (product == kDe) return value > 0;
  return value >= 0 && !(product == kIwp && diameter > 0 && diameter < 30);
}

}  // namespace

// From calloc, so that a period takes memory only where it has data.
PeriodGrid::PeriodGrid(const Level2Orbit& first, Period period, double resolution)
    : platform(first.platform),
      instrument(first.instrument),
      water_method(first.water_method),
      period(period),
      products(first.products),
      resolution_(resolution),
      rows_(static_cast<int>(std::lround(180 / resolution))),
      cells_(2 * rows_ * rows_),
      sums_(static_cast<Sum*>(std::calloc(2 * products.size() * cells_, sizeof(Sum))), std::free) {
  if (!sums_) throw std::bad_alloc();
}

void PeriodGrid::add_scan(const Level2Orbit& orbit, size_t scan) {
  const int node = orbit.southbound[scan] == 1 ? 1 : 0;
  for (size_t i = scan * orbit.views; i < (scan + 1) * orbit.views; ++i) {
    if (!(std::abs(orbit.latitude[i]) <= 90 && std::abs(orbit.longitude[i]) <= 180)) continue;
    const int row = std::min(static_cast<int>((orbit.latitude[i] + 90.0) / resolution_), rows_ - 1);
    const int column = static_cast<int>((orbit.longitude[i] + 180.0) / resolution_) % (2 * rows_);
    Sum* sum = sums_.get() + (node * cells_ + row * 2 * rows_ + column) * products.size();
    const Stored diameter = orbit.stored[kDe].empty() ? kNoInput : orbit.stored[kDe][i];
    for (const Product product : products) {
      Stored value = orbit.stored[product][i];
      if (product == kRain) {
        sum->raining += value > kSnowing ? 1 : 0;
        sum->snowing += value == kSnowing ? 1 : 0;
        sum->coded += value < 0 && value != kNoInput ? 1 : 0;
        if (value == kSnowing) value = 0;
      }
      if (counts_in_mean(product, value, diameter)) {
        sum->total += value;
        sum->squares += value * value;
        sum->count += 1;
      }
      ++sum;
    }
  }
}

PeriodGrid::Sum PeriodGrid::sum_of(size_t product_index, int node, int cell) const {
  if (node < 2) return sums_.get()[(node * cells_ + cell) * products.size() + product_index];
  const Sum a = sum_of(product_index, 0, cell);
  const Sum b = sum_of(product_index, 1, cell);
  return {a.total + b.total,     a.squares + b.squares, a.count + b.count,
          a.raining + b.raining, a.snowing + b.snowing, a.coded + b.coded};
}

double PeriodGrid::tropical_mean(size_t product_index, double latitude) const {
  double total = 0;
  double area = 0;
  for (int cell = 0; cell < cells_; ++cell) {
    const int row = cell / (2 * rows_);
    const double centre = (row + 0.5) * resolution_ - 90;
    const Sum sum = std::abs(centre) <= latitude ? sum_of(product_index, 2, cell) : Sum();
    if (sum.count == 0) continue;
    const double weight = View(centre).mu;
    total += weight * static_cast<double>(sum.total) / sum.count;
    area += weight;
  }
  return total / area / kProducts[products[product_index]].scale;
}

void PeriodGrid::add_coordinates(Dataset& grid) const {
  add_axis(grid, "time", kTimeUnits, "T", {period.start, period.end});
  add_axis(grid, "latitude", "degrees_north", "Y", cell_edges(-90, rows_, resolution_));
  add_axis(grid, "longitude", "degrees_east", "X", cell_edges(-180, 2 * rows_, resolution_));
  grid.set_dimension("node", 3);
  std::ranges::copy(
      std::array{0, 1, 2},
      grid.add<int32_t>("node", {"node"}, "1", "0 ascending, 1 descending, 2 combined").begin());
}

void PeriodGrid::add_product(Dataset& grid, size_t product_index) const {
  const ProductInfo& info = kProducts[products[product_index]];
  const std::string name = info.name;
  const auto mean = grid.add<float>(name, kByCell, info.units, info.long_name);
  const auto count = grid.add<int32_t>(name + "_count", kByCell, "1", "footprints in the mean");
  const auto spread =
      grid.add<float>(name + "_std", kByCell, info.units, "standard deviation of the footprints");
  for (int i = 0; i < 3 * cells_; ++i) {
    const Sum sum = sum_of(product_index, i / cells_, i % cells_);
    if (sum.count == 0) continue;
    const double average = static_cast<double>(sum.total) / sum.count;
    const double variance = static_cast<double>(sum.squares) / sum.count - average * average;
    mean[i] = static_cast<float>(average / info.scale);
    count[i] = sum.count;
    spread[i] = static_cast<float>(std::sqrt(std::max(variance, 0.0)) / info.scale);
  }
}

void PeriodGrid::add_rain_statistics(Dataset& grid, size_t product_index) const {
  const auto daily = grid.add<float>("RR_daily", kByCell, "mm/day", "mean rain");
  const auto raining =
      grid.add<float>("rain_frequency", kByCell, "%", "valid footprints with rain");
  const auto snowing =
      grid.add<float>("snowfall_frequency", kByCell, "%", "valid footprints with snowfall");
  const auto coded = grid.add<float>("RR_coded_share", kByCell, "%",
                                     "footprints left out of the rain for a screen");
  const auto share = [](double part, double whole) {
    return static_cast<float>(100 * part / whole);
  };
  for (int i = 0; i < 3 * cells_; ++i) {
    const Sum sum = sum_of(product_index, i / cells_, i % cells_);
    if (sum.count + sum.coded > 0) coded[i] = share(sum.coded, sum.count + sum.coded);
    if (sum.count == 0) continue;
    daily[i] = static_cast<float>(24.0 * static_cast<double>(sum.total) / sum.count /
                                  kProducts[kRain].scale);
    raining[i] = share(sum.raining, sum.count);
    snowing[i] = share(sum.snowing, sum.count);
  }
}

Dataset PeriodGrid::to_dataset() const {
  Dataset grid("level3");
  grid.set_text("title", platform + " " + instrument + " hydrological products, gridded by mwcdr");
  grid.set_text("platform", platform);
  grid.set_text("instrument", instrument);
  grid.set_text("water_method", water_method);
  add_coordinates(grid);
  for (size_t index = 0; index < products.size(); ++index) {
    add_product(grid, index);
    if (products[index] == kRain) add_rain_statistics(grid, index);
  }
  return grid;
}

}  // namespace mwcdr::hydrology
