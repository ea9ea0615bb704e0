// Latitude bands by name or by their limits, land and ocean cells, and area means over them.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/map_series.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

// "20S", "82.5N" or "-20"; NaN for anything else.
double parse_latitude(std::string text) {
  const double sign = text.ends_with('S') ? -1 : 1;
  if (text.ends_with('S') || text.ends_with('N')) text.pop_back();
  return sign * parse_number(text).value_or(kMissing);
}

std::optional<Region> parse_band(const std::string& text) {
  const Names ends = split(upper(text), text.find(':') == std::string::npos ? "-" : ":");
  // In "-20-20" or "20-60S" the hemisphere of the first latitude would be a guess.
  if (ends.size() != 2 || (text.starts_with('-') && text.find(':') == std::string::npos) ||
      (ends[1].ends_with('S') && parse_number(ends[0]).value_or(0) > 0)) {
    return std::nullopt;
  }
  const double first = parse_latitude(ends[0]);
  const double second = parse_latitude(ends[1]);
  if (!(std::abs(first) <= 90 && std::abs(second) <= 90) || first == second) return std::nullopt;
  return Region{text, std::min(first, second), std::max(first, second)};
}

}  // namespace

std::vector<Region> find_regions(const Context& context, const std::string& names) {
  const Table& table = context.table("analysis/regions.csv", Table::read);
  std::vector<Region> regions;
  for (const std::string& name : split(names, ",")) {
    const size_t before = regions.size();
    Names known;
    for (size_t row = 0; row < table.rows(); ++row) {
      known.push_back(table.text(row, "name"));
      if (!same_name(name, "all") && !same_name(name, known.back())) continue;
      regions.push_back({known.back(), table.number(row, "south"), table.number(row, "north")});
    }
    if (regions.size() > before) continue;
    const std::optional<Region> band = parse_band(name);
    if (!band) {
      throw UsageError(fmt::format("region: \"{}\" is neither a band such as 20S-20N nor one of {}",
                                   name, join(known)));
    }
    regions.push_back(*band);
  }
  if (regions.empty()) throw UsageError("region: name at least one");
  return regions;
}

std::vector<char> surface_cells(const Context& context, const Axes& axes,
                                std::string_view surface) {
  std::vector<char> cells(axes.cells(), 1);
  if (surface == "all") return cells;
  const bool standard = axes == Axes::standard();
  std::vector<float> land = standard ? cell_surface(context).land_fraction : std::vector<float>();
  for (size_t row = 0; row < axes.latitude.size() && !standard; ++row) {
    const LandMask& mask = land_mask(context);
    const double south = axes.latitude_edge(row);
    const double half = (axes.latitude_edge(row + 1) - south) / 2;
    const double half_width = axes.cell_width() / 2;
    for (const double longitude : axes.longitude) {
      land.push_back(mask.land_fraction(south + half, longitude, half, half_width));
    }
  }
  for (size_t i = 0; i < cells.size(); ++i) cells[i] = (land[i] >= 0.5) == (surface == "land");
  return cells;
}

double band_area(double south, double north) {
  return north > south ? std::sin(north * kRadiansPerDegree) - std::sin(south * kRadiansPerDegree)
                       : 0;
}

ZonalSums::ZonalSums(const MapSeries& maps, std::span<const char> cells)
    : axes_(maps.axes), step_(maps.period.step()) {
  const std::vector<int> months = maps.months();
  first_ = months.empty() ? maps.span.first : months.front();
  const size_t width = axes_.longitude.size();
  std::vector<float> map(axes_.cells());
  for (const int month : months) {
    maps.read(month, 0, map);
    for (size_t start = 0; start < map.size(); start += width) {
      double sum = 0;
      int count = 0;
      for (size_t cell = start; cell < start + width; ++cell) {
        if (std::isnan(map[cell]) || (!cells.empty() && cells[cell] == 0)) continue;
        sum += map[cell];
        ++count;
      }
      sums_.push_back(sum);
      counts_.push_back(count);
    }
  }
}

Series ZonalSums::mean(const Region& region) const {
  std::vector<double> areas(axes_.latitude.size());
  for (size_t row = 0; row < areas.size(); ++row) {
    areas[row] = band_area(std::max(region.south, axes_.latitude_edge(row)),
                           std::min(region.north, axes_.latitude_edge(row + 1)));
  }
  Series series{first_, step_};
  for (size_t start = 0; start < sums_.size(); start += areas.size()) {
    double sum = 0;
    double area = 0;
    for (size_t row = 0; row < areas.size(); ++row) {
      sum += areas[row] * sums_[start + row];
      area += areas[row] * counts_[start + row];
    }
    series.values.push_back(area > 0 ? sum / area : kMissing);
  }
  return series;
}

Series ZonalSums::row_mean(size_t row) const {
  return mean({"", axes_.latitude_edge(row), axes_.latitude_edge(row + 1)});
}

}  // namespace mwcdr
