// Monthly maps on a latitude-longitude grid, their anomalies, area means and trends.
#pragma once

#include <mwcdr/series.hpp>

namespace mwcdr {

inline constexpr float kLeastKelvin = 100;  // a value above this is a temperature, not an anomaly
inline constexpr float kMostKelvin = 400;

// False for NaN, and for fill values that a file does not declare, such as -99.9 and 999.
constexpr bool is_temperature_or_anomaly(float kelvin) {
  return (kelvin > -99 && kelvin < 99) || (kelvin > kLeastKelvin && kelvin < kMostKelvin);
}

// Centres in degrees, rising; longitudes are evenly spaced, from 0 to 360.
struct Axes {
  std::vector<double> latitude{};
  std::vector<double> longitude{};
  std::vector<double> latitude_edges{};  // none if they lie halfway between the centres

  // Those of cells.hpp.
  static Axes standard();
  size_t cells() const { return latitude.size() * longitude.size(); }
  // Edge i lies south of row i.
  double latitude_edge(size_t index) const;
  double cell_width() const;
  bool operator==(const Axes&) const = default;
};

struct MapSeries;

// All in memory; map_series.hpp has maps that need not be.
struct Maps {
  Axes axes{};
  int first = 0;
  std::vector<float> values{};  // K, by month, row and column; NaN where missing

  // From brightness_temperature(time, latitude, longitude), with the axes in either direction and
  // any origin of longitude. Fill values that the file does not declare become NaN.
  static Maps read(const Dataset& dataset);
  static Maps blank(const Axes& axes, Months months);

  Months span() const {
    return {first, first + static_cast<int>(values.size() / axes.cells()) - 1};
  }
  std::span<float> at(int month) { return {&values[(month - first) * axes.cells()], axes.cells()}; }
  std::span<const float> at(int month) const {
    return {&values[(month - first) * axes.cells()], axes.cells()};
  }
  // Temperatures, as opposed to anomalies.
  bool is_absolute() const;
  // 0 for each month that has any data.
  Series presence() const;
  // Cut or padded to these months.
  Maps during(Months months) const;
};

// The attribute `layer`, or else the layer that the file's name holds; "" if there is neither.
std::string layer_of(const Dataset& dataset);
// The input's name without its folder, as printable UTF-8.
std::string label_of(const Dataset& dataset);

// Takes each cell's mean of each calendar month over the base out of the maps.
void make_anomalies(Maps& maps, Months base);

struct TrendMap {
  std::vector<float> slope, error_ar1;  // K/decade
};
// Missing where a cell has under 70% of the months that have any data.
TrendMap fit_trend_map(const Maps& maps);

struct Region {
  std::string name;
  double south = -90;
  double north = 90;
};

// Names from analysis/regions.csv, "all" for each of them, or bands such as 20S-20N and -20:20.
std::vector<Region> find_regions(const Context& context, const std::string& names);
// 1 for the cells of a surface, which is "all", "land" or "ocean". A cell is land if half of it is.
std::vector<char> surface_cells(const Context& context, const Axes& axes, std::string_view surface);

// Sums along each row, from which any region's mean follows.
class ZonalSums {
 public:
  // Of the cells that are marked, or of all if `cells` is empty.
  explicit ZonalSums(const MapSeries& maps, std::span<const char> cells = {});
  explicit ZonalSums(const Maps& maps, std::span<const char> cells = {});

  // By area, over the cells that have data. A row that the region cuts counts by its part within.
  Series mean(const Region& region) const;
  Series row_mean(size_t row) const;

 private:
  Axes axes_;
  int first_;
  int step_;
  std::vector<double> sums_;
  std::vector<int> counts_;
};

// The area on a unit sphere between two latitudes, for each radian of longitude; 0 if there is
// none.
double band_area(double south, double north);

}  // namespace mwcdr
