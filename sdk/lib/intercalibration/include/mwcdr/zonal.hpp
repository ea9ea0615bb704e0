// Zonal means over ocean and over land: the form in which every merge parameter is fitted.
#pragma once

#include <array>
#include <bit>
#include <mwcdr/cells.hpp>

namespace mwcdr::merge {

inline constexpr int kOcean = 0;
inline constexpr int kLand = 1;
inline constexpr int kSlots = 2 * kRows;

constexpr int slot_of(int surface, int row) { return surface * kRows + row; }

// A zonal profile: a value for each surface and row, which together make a slot.
using Zonal = std::array<float, kSlots>;
// A value for each cell; NaN where there is none.
using Map = std::vector<float>;

// `wanted ? value : 0` without the branch, which keeps GCC from vectorising a sum.
inline float or_zero(bool wanted, float value) {
  return std::bit_cast<float>(std::bit_cast<int32_t>(value) & -static_cast<int32_t>(wanted));
}

// Adds ocean and land values to each cell, blended by its land fraction.
void add_blended(std::span<float> map, const Zonal& values, float scale,
                 std::span<const float> land);
// The mean of each row, over the cells that `present` has; NaN for an empty one.
std::array<double, kRows> row_means(std::span<const float> map, std::span<const float> present);
// Gives each NaN the value of the nearest row of its surface, or else of the other surface.
void fill_gaps(Zonal& values);

// 1, and the sine and cosine of the first two annual harmonics. January is month 1 of 12.
const std::array<double, 5>& annual_harmonics(int month_number);

// Rows `first` to `last` of one surface or both.
struct LatitudeBand {
  int first;
  int last;
  bool ocean = true;
  bool land = true;

  static LatitudeBand within(double latitude, bool ocean = true, bool land = true);
  void fill(Zonal& values, float value) const;
  // Weighted by area; NaN if the band has none.
  double mean(const Zonal& values, const Zonal& area) const;
};

inline constexpr LatitudeBand kGlobe{0, kRows - 1};

// Zonal means over the cells in which a map has values. Each row is regressed on land fraction, so
// that coastal cells count without mixing the two surfaces.
class SurfaceSplit {
 public:
  SurfaceSplit(std::span<const float> present, std::span<const float> land);

  // Shares of the globe. Zero for a surface of which the row has too little to give a value.
  const Zonal& area() const { return area_; }
  // Zero where there is no area.
  Zonal means(std::span<const float> values) const;

 private:
  struct Row {
    float cells = 0;
    float land = 0;    // mean fraction
    float spread = 0;  // its sum of squared departures; 0 if the row is taken as one surface
  };

  std::span<const float> present_;
  std::span<const float> land_;
  std::array<Row, kRows> rows_{};
  Zonal area_{};
};

}  // namespace mwcdr::merge
