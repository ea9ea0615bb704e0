// Averages the branches of each month of a grid, and sums its pentads.
#include "input/samples.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/parallel.hpp>

#include "input/pentads.hpp"

namespace mwcdr::merge {
namespace {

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

Sample read_month(const GridMaps& month, std::span<const float> land, int& impossible) {
  Sample sample;
  Map weights(month.temperature.size());
  std::vector<int32_t> ones(month.count.empty() ? month.temperature.size() : 0, 1);
  sample.count = weigh_cells(month.temperature, month.count.empty() ? std::span(ones) : month.count,
                             weights, impossible);
  // One side of the scan is always the equatorward one, so equal weights would undo TLT's taper.
  for (size_t i = 0; i < month.branch_weight.size(); ++i) {
    if (month.branch_weight[i] >= 0 && month.branch_weight[i] < 1)
      weights[i] *= month.branch_weight[i];
  }
  sample.temperature = branch_mean(month.temperature, weights, kColdest, kWarmest);
  sample.target = branch_mean(month.target_temperature, weights, kColdest, kWarmest);
  if (!fill_with_mean(sample.target)) sample.target = Map();
  const SurfaceSplit split(sample.temperature, land);
  sample.area = split.area();
  if (!month.diurnal_adjustment.empty()) {
    Map adjustment = branch_mean(month.diurnal_adjustment, weights, -kColdest, kColdest);
    if (fill_with_mean(adjustment)) sample.diurnal_adjustment = split.means(adjustment);
  }
  return sample;
}

bool is_usable(const PentadMeans& means, size_t i) {
  return means.count[i] > 0 && means.mean[i] >= kColdest && means.mean[i] <= kWarmest;
}

// Both kinds of land make one surface.
std::vector<PentadSums> sum_pentads(const PentadMeans& means, size_t time, int month) {
  std::vector<PentadSums> pentads;
  for (size_t pentad = 0; pentad < means.slots; ++pentad) {
    const int of_year = means.of_year[time * means.slots + pentad];
    if (of_year == 0) continue;
    PentadSums& sums = pentads.emplace_back(PentadSums{month / 12 * kPentadsPerYear + of_year - 1});
    for (size_t surface = 0; surface < means.surfaces; ++surface) {
      for (int row = 0; row < kRows; ++row) {
        const size_t i = means.index(time, surface, pentad, row);
        const double count = means.count[i];
        if (!is_usable(means, i)) continue;
        const int slot = slot_of(surface == kOceanSurface ? kOcean : kLand, row);
        sums.count[slot] += count;
        sums.temperature[slot] += count * means.mean[i];
        sums.target[slot] += count * means.target_temperature[i];
      }
    }
  }
  return pentads;
}

// Each kind of land is taken from its own mean, since their shares change from pentad to pentad.
void add_departures(const PentadMeans& means, size_t time, size_t surface, int row,
                    std::vector<MonthPart>& parts, std::vector<Zonal>& counts) {
  double sum = 0;
  double total = 0;
  for (size_t pentad = 0; pentad < parts.size(); ++pentad) {
    const size_t i = means.index(time, surface, pentad, row);
    if (!is_usable(means, i)) continue;
    sum += means.count[i] * means.mean[i];
    total += means.count[i];
  }
  const int slot = slot_of(surface == kOceanSurface ? kOcean : kLand, row);
  for (size_t pentad = 0; pentad < parts.size(); ++pentad) {
    const size_t i = means.index(time, surface, pentad, row);
    if (!is_usable(means, i)) continue;
    parts[pentad].departure[slot] +=
        static_cast<float>(means.count[i] * (means.mean[i] - sum / total));
    counts[pentad][slot] += static_cast<float>(means.count[i]);
    parts[pentad].share += means.count[i];
  }
}

std::vector<MonthPart> parts_of(const PentadMeans& means, size_t time, int month) {
  const Period whole{start_of_month(month), start_of_month(month + 1)};
  std::vector<MonthPart> parts;
  for (size_t pentad = 0; pentad < means.slots; ++pentad) {
    const int of_year = means.of_year[time * means.slots + pentad];
    if (of_year < 1 || of_year > kPentadsPerYear) break;
    const auto [start, end] = pentad_period(month / 12 * kPentadsPerYear + of_year - 1);
    parts.push_back(
        {{std::clamp(start, whole.start, whole.end), std::clamp(end, whole.start, whole.end)},
         0,
         {}});
  }
  std::vector<Zonal> counts(parts.size());
  for (size_t surface = 0; surface < means.surfaces; ++surface) {
    for (int row = 0; row < kRows; ++row) add_departures(means, time, surface, row, parts, counts);
  }
  double total = 0;
  for (const MonthPart& part : parts) total += part.share;
  if (total == 0) return {};
  for (size_t i = 0; i < parts.size(); ++i) {
    parts[i].share /= total;
    for (int slot = 0; slot < kSlots; ++slot)
      parts[i].departure[slot] /= std::max(counts[i][slot], 1.0F);
  }
  return parts;
}

Zonal node_difference_of(const GridMaps& month, const Map& land) {
  Map difference(kCells);
  for (int up = 0, down = kCells; up < kCells; ++up, ++down) {
    const auto is_good = [&](int i) {
      return (month.count.empty() || month.count[i] > 0) && month.temperature[i] >= kColdest &&
             month.temperature[i] <= kWarmest;
    };
    difference[up] =
        is_good(up) && is_good(down) ? month.temperature[up] - month.temperature[down] : kMissing;
  }
  const SurfaceSplit split(difference, land);
  Zonal means = split.means(difference);
  for (int slot = 0; slot < kSlots; ++slot) {
    if (split.area()[slot] == 0) means[slot] = kMissing;
  }
  return means;
}

// The grid's own, or else from its pentads, to about half a day.
double mean_time_of(const SatelliteGrid& grid, size_t time, const std::vector<MonthPart>& parts) {
  if (!grid.mean_day.empty() && !std::isnan(grid.mean_day[time])) {
    const double stated = start_of_month(grid.months[time]) + grid.mean_day[time] * kSecondsPerDay;
    if (is_valid_time(stated) && month_of(stated) == grid.months[time]) return stated;
    throw BadInput("mean_day is not within the month " + format_month(grid.months[time]));
  }
  double mean = parts.empty() ? kMissing : 0;
  for (const MonthPart& part : parts)
    mean += part.share * (part.period.start + part.period.end) / 2;
  return mean;
}

}  // namespace

std::vector<Sample> read_samples(const SatelliteGrid& grid, const PentadMeans& pentads,
                                 bool keep_pentads, const Map& land, int& impossible) {
  std::vector<Sample> samples;
  for (size_t time = 0; time < grid.months.size(); ++time) {
    Sample& sample = samples.emplace_back(read_month(grid.maps[time], land, impossible));
    sample.month = sample.period = grid.months[time];
    const std::span<const float> hours = grid.equator_crossing_time;
    if (!hours.empty() && std::abs(hours[time]) <= 48) sample.crossing_time = hours[time];
    if (keep_pentads) sample.pentads = sum_pentads(pentads, time, sample.month);
    sample.parts = parts_of(pentads, time, sample.month);
    sample.mean_time = mean_time_of(grid, time, sample.parts);
    if (grid.branch_count == 2 && grid.processing.branches == Branches::kAscendingDescending) {
      sample.node_difference = node_difference_of(grid.maps[time], land);
    }
    if (!grid.noise.empty()) sample.noise = grid.noise[time];
  }
  return samples;
}

}  // namespace mwcdr::merge
