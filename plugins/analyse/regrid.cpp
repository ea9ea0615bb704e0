#include "regrid.hpp"

#include <cmath>

namespace mwcdr::analyse {
namespace {

// For each new row or column, the old ones that it overlaps, and the share of it that each covers.
using Overlaps = std::vector<std::vector<std::pair<size_t, double>>>;

Overlaps row_overlaps(const Axes& from, const Axes& to) {
  Overlaps overlaps(to.latitude.size());
  for (size_t row = 0; row < overlaps.size(); ++row) {
    const double south = to.latitude_edge(row);
    const double north = to.latitude_edge(row + 1);
    for (size_t old = 0; old < from.latitude.size(); ++old) {
      const double area = band_area(std::max(south, from.latitude_edge(old)),
                                    std::min(north, from.latitude_edge(old + 1)));
      if (area > 0) overlaps[row].emplace_back(old, area / band_area(south, north));
    }
  }
  return overlaps;
}

Overlaps column_overlaps(const Axes& from, const Axes& to) {
  Overlaps overlaps(to.longitude.size());
  const double half = to.cell_width() / 2;
  const double old_half = from.cell_width() / 2;
  for (size_t column = 0; column < overlaps.size(); ++column) {
    for (size_t old = 0; old < from.longitude.size(); ++old) {
      const double apart = std::remainder(from.longitude[old] - to.longitude[column], 360);
      const double width = std::min(half, apart + old_half) - std::max(-half, apart - old_half);
      if (width > 0) overlaps[column].emplace_back(old, width / (2 * half));
    }
  }
  return overlaps;
}

}  // namespace

Maps regridded(const Maps& maps, const Axes& axes) {
  if (maps.axes == axes) return maps;
  const Overlaps rows = row_overlaps(maps.axes, axes);
  const Overlaps columns = column_overlaps(maps.axes, axes);
  Maps result = Maps::blank(axes, maps.span());
  for (int month = maps.first; month <= maps.span().last; ++month) {
    const std::span<const float> from = maps.at(month);
    const std::span<float> to = result.at(month);
    for (size_t cell = 0; cell < to.size(); ++cell) {
      double sum = 0;
      double covered = 0;
      for (const auto& [row, height] : rows[cell / columns.size()]) {
        for (const auto& [column, width] : columns[cell % columns.size()]) {
          const float value = from[row * maps.axes.longitude.size() + column];
          if (std::isnan(value)) continue;
          sum += height * width * value;
          covered += height * width;
        }
      }
      if (covered > 0.499) to[cell] = static_cast<float>(sum / covered);
    }
  }
  return result;
}

void keep_common_cells(Maps& first, Maps& second) {
  for (size_t i = 0; i < first.values.size(); ++i) {
    if (std::isnan(first.values[i] + second.values[i]))
      first.values[i] = second.values[i] = kMissing;
  }
}

}  // namespace mwcdr::analyse
