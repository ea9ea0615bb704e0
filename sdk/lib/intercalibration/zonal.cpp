// Zonal means by surface, and their way back onto maps.
#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/zonal.hpp>

namespace mwcdr::merge {
namespace {

// A surface's value must be at least as precise as this share of one pure cell.
constexpr float kFewestCells = 0.25;

float nearest_value(const Zonal& values, int surface, int row) {
  for (int distance = 0; distance < kRows; ++distance) {
    for (const int other : {row - distance, row + distance}) {
      if (other < 0 || other >= kRows) continue;
      if (const float value = values[slot_of(surface, other)]; !std::isnan(value)) return value;
    }
  }
  return kMissing;
}

// The sum of a row's values, and of their products with the departure of the land fraction.
std::pair<float, float> row_moments(const float* values, const float* present, const float* land,
                                    float mean_land) {
  float sum = 0;
  float product = 0;
#pragma omp simd reduction(+ : sum, product)
  for (int i = 0; i < kColumns; ++i) {
    const float value = or_zero(!std::isnan(present[i]), values[i]);
    sum += value;
    product += value * (land[i] - mean_land);
  }
  return {sum, product};
}

}  // namespace

void add_blended(std::span<float> map, const Zonal& values, float scale,
                 std::span<const float> land) {
  for (int row = 0; row < kRows; ++row) {
    const float ocean = scale * values[slot_of(kOcean, row)];
    const float contrast = scale * values[slot_of(kLand, row)] - ocean;
#pragma omp simd
    for (int cell = row * kColumns; cell < (row + 1) * kColumns; ++cell) {
      map[cell] += ocean + contrast * land[cell];
    }
  }
}

std::array<double, kRows> row_means(std::span<const float> map, std::span<const float> present) {
  std::array<double, kRows> means{};
  for (int row = 0; row < kRows; ++row) {
    double sum = 0;
    float cells = 0;
#pragma omp simd reduction(+ : sum, cells)
    for (int cell = row * kColumns; cell < (row + 1) * kColumns; ++cell) {
      sum += or_zero(!std::isnan(present[cell]), map[cell]);
      cells += or_zero(!std::isnan(present[cell]), 1);
    }
    means[row] = sum / cells;
  }
  return means;
}

void fill_gaps(Zonal& values) {
  const Zonal known = values;
  for (int slot = 0; slot < kSlots; ++slot) {
    for (const int surface : {slot / kRows, 1 - slot / kRows}) {
      if (std::isnan(values[slot])) values[slot] = nearest_value(known, surface, slot % kRows);
    }
  }
}

const std::array<double, 5>& annual_harmonics(int month_number) {
  static const auto table = [] {
    std::array<std::array<double, 5>, 12> months{};
    for (int month = 0; month < 12; ++month) {
      const double angle = (month + 1) * kPi / 6;
      months[month] = {1, std::sin(angle), std::cos(angle), std::sin(2 * angle),
                       std::cos(2 * angle)};
    }
    return months;
  }();
  return table[month_number % 12];
}

LatitudeBand LatitudeBand::within(double latitude, bool ocean, bool land) {
  const int rows = std::clamp(static_cast<int>(std::lround(latitude / kCellDegrees)), 1, kRows / 2);
  return {kRows / 2 - rows, kRows / 2 + rows - 1, ocean, land};
}

void LatitudeBand::fill(Zonal& values, float value) const {
  for (int row = first; row <= last; ++row) {
    if (ocean) values[slot_of(kOcean, row)] = value;
    if (land) values[slot_of(kLand, row)] = value;
  }
}

double LatitudeBand::mean(const Zonal& values, const Zonal& area) const {
  float sum = 0;
  float total = 0;
  for (int surface = ocean ? kOcean : kLand; surface <= (land ? kLand : kOcean); ++surface) {
    const int start = slot_of(surface, first);
    const int end = slot_of(surface, last + 1);
#pragma omp simd reduction(+ : sum, total)
    for (int slot = start; slot < end; ++slot) {
      sum += area[slot] * values[slot];
      total += area[slot];
    }
  }
  return sum / total;
}

SurfaceSplit::SurfaceSplit(std::span<const float> present, std::span<const float> land)
    : present_(present), land_(land) {
  for (int row = 0; row < kRows; ++row) {
    float cells = 0;
    float sum = 0;
    float squares = 0;
#pragma omp simd reduction(+ : cells, sum, squares)
    for (int cell = row * kColumns; cell < (row + 1) * kColumns; ++cell) {
      const float counted = or_zero(!std::isnan(present[cell]), 1);
      cells += counted;
      sum += counted * land[cell];
      squares += counted * land[cell] * land[cell];
    }
    if (cells == 0) continue;
    const float mean = sum / cells;
    const float spread = squares - sum * mean;
    const auto is_settled = [&](int surface) {
      const float reach = surface - mean;
      return spread > 1e-3F && 1 / cells + reach * reach / spread <= 1 / kFewestCells;
    };
    const int main = mean < 0.5F ? kOcean : kLand;
    rows_[row] = {cells, mean, is_settled(main) ? spread : 0};
    const float lesser = is_settled(1 - main) ? std::min(sum, cells - sum) : 0;
    area_[slot_of(1 - main, row)] = lesser * cell_area(row);
    area_[slot_of(main, row)] = (cells - lesser) * cell_area(row);
  }
}

Zonal SurfaceSplit::means(std::span<const float> values) const {
  Zonal result{};
  for (int row = 0; row < kRows; ++row) {
    const auto [cells, land, spread] = rows_[row];
    if (cells == 0) continue;
    const int first = row * kColumns;
    const auto [sum, product] = row_moments(&values[first], &present_[first], &land_[first], land);
    const float slope = spread > 0 ? product / spread : 0;
    for (const int surface : {kOcean, kLand}) {
      const int slot = slot_of(surface, row);
      if (area_[slot] > 0) result[slot] = sum / cells + (surface - land) * slope;
    }
  }
  return result;
}

}  // namespace mwcdr::merge
