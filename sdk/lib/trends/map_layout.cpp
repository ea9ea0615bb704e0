// Puts the axes of a dataset's maps into the order of Axes.
#include "map_layout.hpp"

#include <fmt/core.h>

#include <cmath>

namespace mwcdr {
namespace {

constexpr double kSameDegrees = 1e-3;  // single precision leaves noise of 3e-5

// Sorts an axis, and returns where each of its values was. Of a repeated one, the first is kept.
std::vector<size_t> sort_axis(std::vector<double>& axis, const char* name, double limit) {
  const auto is_bad = [&](double value) { return !(std::abs(value) <= limit + kSameDegrees); };
  if (axis.empty() || std::ranges::any_of(axis, is_bad))
    throw BadInput(fmt::format("a {} is missing or impossible", name));
  std::map<double, size_t> places;
  for (size_t i = 0; i < axis.size(); ++i) {
    const auto near = places.lower_bound(axis[i] - kSameDegrees);
    if (near == places.end() || near->first > axis[i] + kSameDegrees) places.emplace(axis[i], i);
  }
  axis.clear();
  std::vector<size_t> order;
  for (const auto& [value, place] : places) {
    axis.push_back(std::clamp(value, -limit, limit));
    order.push_back(place);
  }
  return order;
}

// Means weight the cells of a row equally. A region over 0 degrees, or a gap, does no harm.
void require_even_columns(const Axes& axes) {
  const double width = axes.cell_width();
  size_t uneven = 0;
  for (size_t i = 1; i < axes.longitude.size(); ++i) {
    const double cells = (axes.longitude[i] - axes.longitude[i - 1]) / width;
    uneven += std::abs(cells - std::round(cells)) > 0.1 ? 1 : 0;
  }
  if (uneven > 1)
    throw BadInput("its longitudes are not evenly spaced; regrid it, as with cdo remapcon");
}

// None unless they adjoin, and differ from those that the centres imply.
std::vector<double> stated_edges(const Dataset& dataset, const Axes& axes,
                                 const std::vector<size_t>& rows) {
  const std::string name = dataset.text("bounds", "latitude");
  if (name.empty() || !dataset.has(name)) return {};
  const std::vector<double> bounds = dataset.variable(name).numbers();
  if (bounds.size() != 2 * rows.size()) return {};
  std::vector<double> edges = {std::min(bounds[2 * rows[0]], bounds[2 * rows[0] + 1])};
  for (size_t i = 0; i < rows.size(); ++i) {
    const auto [south, north] = std::minmax(bounds[2 * rows[i]], bounds[2 * rows[i] + 1]);
    if (!(std::abs(south - edges.back()) < kSameDegrees && south <= axes.latitude[i] &&
          axes.latitude[i] <= north && south < north)) {
      return {};
    }
    edges.push_back(north);
  }
  bool differ = false;
  for (size_t i = 0; i < edges.size(); ++i) {
    edges[i] = std::clamp(edges[i], -90.0, 90.0);
    differ |= std::abs(edges[i] - axes.latitude_edge(i)) > kSameDegrees;
  }
  return differ ? edges : std::vector<double>();
}

}  // namespace

MapLayout::MapLayout(const Dataset& dataset)
    : axes{dataset.variable("latitude").numbers(), dataset.variable("longitude").numbers()} {
  for (double& longitude : axes.longitude)
    longitude = std::max(longitude - 360 * std::floor((longitude + kSameDegrees) / 360), 0.0);
  rows = sort_axis(axes.latitude, "latitude", 90);
  columns = sort_axis(axes.longitude, "longitude", 360);
  require_even_columns(axes);
  axes.latitude_edges = stated_edges(dataset, axes, rows);
}

}  // namespace mwcdr
