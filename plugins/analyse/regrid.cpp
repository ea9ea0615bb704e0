// Puts two sets of maps on one footing.
#include "regrid.hpp"

#include <cmath>

namespace mwcdr::analyse {
namespace {

// For each new row or column, the old ones that it overlaps, and the share of it that each covers.
using Shares = std::vector<std::pair<size_t, double>>;
using Overlaps = std::vector<Shares>;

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

// `from` holds just the old rows that the cell overlaps.
float cell_mean(std::span<const float> from, const Shares& rows, const Shares& columns) {
  double sum = 0;
  double covered = 0;
  for (size_t i = 0; i < rows.size(); ++i) {
    const float* row = &from[i * (from.size() / rows.size())];
    for (const auto& [column, width] : columns) {
      if (std::isnan(row[column])) continue;
      sum += rows[i].second * width * row[column];
      covered += rows[i].second * width;
    }
  }
  return covered > 0.499 ? static_cast<float>(sum / covered) : kMissing;
}

}  // namespace

MapSeries regridded(const MapSeries& maps, const Axes& axes) {
  if (maps.axes == axes) return maps;
  MapSeries result = maps;
  result.axes = axes;
  const auto rows = std::make_shared<const Overlaps>(row_overlaps(maps.axes, axes));
  const auto columns = std::make_shared<const Overlaps>(column_overlaps(maps.axes, axes));
  result.reader = [maps, rows, columns](int month, size_t first_row, std::span<float> to) {
    std::vector<float> from;
    for (size_t row = 0; row < to.size() / columns->size(); ++row) {
      const auto& old_rows = (*rows)[first_row + row];
      from.resize(old_rows.size() * maps.axes.longitude.size());
      if (!from.empty()) maps.read(month, old_rows.front().first, from);
      for (size_t column = 0; column < columns->size(); ++column)
        to[row * columns->size() + column] = cell_mean(from, old_rows, (*columns)[column]);
    }
  };
  return result;
}

void keep_common_cells(MapSeries& first, MapSeries& second) {
  first = combined(first, 0, second);  // nothing is added but the gaps
  second = combined(second, 0, first);
}

}  // namespace mwcdr::analyse
