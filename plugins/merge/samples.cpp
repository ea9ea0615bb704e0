#include "samples.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::merge {
namespace {

const Names kGridAxes{"time", "branch", "latitude", "longitude"};
const Names kPentadAxes{"time", "surface", "pentad", "latitude"};

// One month of a grid's variables; those that it lacks are empty.
struct GridMonth {
  GridMonth(const Dataset& grid, size_t time)
      : size(grid.dimension("branch") * kCells),
        temperature(of<float>(grid, "brightness_temperature", time)),
        count(of<int32_t>(grid, "count", time)),
        target(of<float>(grid, "target_temperature", time)),
        adjustment(of<float>(grid, "diurnal_adjustment", time)),
        taper(of<float>(grid, "branch_weight", time)) {}

  template <class T>
  std::span<const T> of(const Dataset& grid, const char* name, size_t time) const {
    const std::span<const T> all = grid.get_optional<T>(name, kGridAxes);
    return all.empty() ? all : all.subspan(time * size, size);
  }

  size_t size;
  std::span<const float> temperature;
  std::span<const int32_t> count;
  std::span<const float> target;
  std::span<const float> adjustment;
  std::span<const float> taper;
};

// The weighted mean of the branches that have a value within the limits.
MWCDR_VECTORISED void average_branches(std::span<const float> values,
                                       std::span<const float> weights, float least, float most,
                                       std::span<float> mean) {
  for (int start = 0; start < kCells; start += kColumns) {
    std::array<float, kColumns> sum{};
    std::array<float, kColumns> total{};
    for (size_t first = start; first < values.size(); first += kCells) {
#pragma omp simd
      for (int i = 0; i < kColumns; ++i) {
        const float value = values[first + i];
        const float weight = weights[first + i];
        const bool good = (weight > 0) & (value >= least) & (value <= most);
        sum[i] += or_zero(good, weight * value);
        total[i] += or_zero(good, weight);
      }
    }
#pragma omp simd
    for (int i = 0; i < kColumns; ++i) mean[start + i] = sum[i] / total[i];
  }
}

Map branch_mean(std::span<const float> values, const Map& weights, float least, float most) {
  Map mean(kCells);
  average_branches(values, weights, least, most, mean);
  return mean;
}

// Gives cells without a value the mean of the rest. False if all are without.
bool fill_with_mean(Map& map) {
  double sum = 0;
  float cells = 0;
#pragma omp simd reduction(+ : sum, cells)
  for (int cell = 0; cell < kCells; ++cell) {
    const float value = map[cell];
    sum += or_zero(!std::isnan(value), value);
    cells += or_zero(!std::isnan(value), 1);
  }
  if (cells == 0) return false;
  if (cells == kCells) return true;
  for (float& value : map) value = std::isnan(value) ? sum / cells : value;
  return true;
}

// Gives weight 1 to the cells that have observations and a possible temperature.
MWCDR_VECTORISED double weigh_cells(std::span<const float> temperature,
                                    std::span<const int32_t> counts, std::span<float> weights,
                                    int& impossible) {
  const size_t size = temperature.size();
  int64_t observations = 0;
  int outside = 0;
#pragma omp simd reduction(+ : observations, outside)
  for (size_t i = 0; i < size; ++i) {
    const float kelvin = temperature[i];
    const int32_t count = counts[i];
    const bool good = (count > 0) & (kelvin >= kColdest) & (kelvin <= kWarmest);
    weights[i] = or_zero(good, 1);
    observations += count & -static_cast<int32_t>(good);
    outside += (count > 0) & ((kelvin < kColdest) | (kelvin > kWarmest));
  }
  impossible += outside;
  return static_cast<double>(observations);
}

Sample read_month(const GridMonth& month, std::span<const float> land, int& impossible) {
  Sample sample;
  Map weights(month.size);
  const std::vector<int32_t> ones(month.count.empty() ? month.size : 0, 1);
  sample.count = weigh_cells(month.temperature, month.count.empty() ? std::span(ones) : month.count,
                             weights, impossible);
  // One side of the scan is always the equatorward one, so equal weights would undo TLT's taper.
  for (size_t i = 0; i < month.taper.size(); ++i) {
    if (month.taper[i] >= 0 && month.taper[i] < 1) weights[i] *= month.taper[i];
  }
  sample.temperature = branch_mean(month.temperature, weights, kColdest, kWarmest);
  sample.target = branch_mean(month.target, weights, kColdest, kWarmest);
  sample.has_target = fill_with_mean(sample.target);
  if (!sample.has_target) sample.target = Map();
  const SurfaceSplit split(sample.temperature, land);
  sample.area = split.area();
  if (!month.adjustment.empty()) {
    Map adjustment = branch_mean(month.adjustment, weights, -kColdest, kColdest);
    if (fill_with_mean(adjustment)) sample.diurnal_adjustment = split.means(adjustment);
  }
  return sample;
}

// For each month of the grid. Both kinds of land make one surface.
std::vector<std::vector<PentadSums>> read_pentads(const Dataset& grid,
                                                  const std::vector<int>& months) {
  std::vector<std::vector<PentadSums>> result(months.size());
  if (!grid.has("pentad_mean")) return result;
  const auto numbers = [&](const char* name, const Names& axes) {
    if (grid.variable(name).dimension_names() == axes) return grid.variable(name).numbers();
    throw BadInput(fmt::format("{} must have the dimensions ({})", name, join(axes)));
  };
  const auto mean = numbers("pentad_mean", kPentadAxes);
  const auto count = numbers("pentad_count", kPentadAxes);
  const auto target = grid.has("pentad_target_temperature")
                          ? numbers("pentad_target_temperature", kPentadAxes)
                          : std::vector<double>(mean.size(), kMissing);
  const auto of_year = numbers("pentad_of_year", {"time", "pentad"});
  const size_t surfaces = grid.dimension("surface");
  const size_t slots = grid.dimension("pentad");
  for (size_t index = 0; index < of_year.size(); ++index) {
    if (!(of_year[index] >= 1 && of_year[index] <= 73)) continue;
    const size_t time = index / slots;
    PentadSums sums{months[time] / 12 * 73 + static_cast<int>(of_year[index]) - 1};
    for (size_t place = 0; place < surfaces * kRows; ++place) {
      const int row = place % kRows;
      const size_t i = ((time * surfaces + place / kRows) * slots + index % slots) * kRows + row;
      if (!(count[i] > 0 && mean[i] >= kColdest && mean[i] <= kWarmest)) continue;
      const int slot = slot_of(place < kRows ? kOcean : kLand, row);
      sums.count[slot] += count[i];
      sums.temperature[slot] += count[i] * mean[i];
      sums.target[slot] += count[i] * target[i];
    }
    result[time].push_back(sums);
  }
  return result;
}

std::vector<int> read_months(const Dataset& grid) {
  if (grid.dimension("latitude") != kRows || grid.dimension("longitude") != kColumns) {
    throw BadInput("a grid must have 72 latitudes by 144 longitudes");
  }
  std::vector<int> months;
  for (const double time : grid.get<double>("time", {"time"})) {
    if (!is_valid_time(time)) throw BadInput("a time is missing or impossible");
    months.push_back(month_of(time));
  }
  return months;
}

}  // namespace

std::vector<Sample> read_samples(const Dataset& grid, const Map& land, bool keep_pentads,
                                 int& impossible) {
  const std::vector<int> months = read_months(grid);
  const auto crossing = grid.get_optional<float>("equator_crossing_time", {"time"});
  std::vector<std::vector<PentadSums>> pentads(months.size());
  if (keep_pentads) pentads = read_pentads(grid, months);
  std::vector<Sample> samples;
  for (size_t time = 0; time < months.size(); ++time) {
    Sample& sample = samples.emplace_back(read_month(GridMonth(grid, time), land, impossible));
    sample.month = sample.period = months[time];
    if (!crossing.empty() && std::abs(crossing[time]) <= 48) sample.crossing_time = crossing[time];
    sample.pentads = std::move(pentads[time]);
  }
  return samples;
}

}  // namespace mwcdr::merge
