// Maps through time that are worked out a month at a time, as they are asked for, so that memory
// does not grow with the length of a record.
#pragma once

#include <functional>
#include <mwcdr/cf_time.hpp>
#include <mwcdr/maps.hpp>

namespace mwcdr {

// How long the mean in each map is.
struct MapPeriod {
  int months = 1;
  bool is_calendar_year = false;
  bool is_running = false;  // the means overlap

  // By the bounds of the steps or, failing those, by their spacing.
  static MapPeriod of(std::span<const TimeStep> steps);
  // Yearly maps are dated January, as yearly series are.
  int step() const { return months == 12 && !is_running ? 12 : 1; }
  // "monthly means", "means over 3 months", ...
  std::string text() const;
  bool operator==(const MapPeriod&) const = default;
};

// Cheap to copy.
struct MapSeries {
  // Fills whole rows, from `first_row` on, for a month of the span.
  using Reader = std::function<void(int month, size_t first_row, std::span<float> rows)>;

  Axes axes{};
  Months span{0, -1};
  Reader reader{};
  MapPeriod period{};
  std::string units = "K";
  bool is_period_guessed = false;  // the maps are years apart, and have no bounds
  bool is_absolute = false;        // as opposed to anomalies

  static MapSeries of(Maps maps);
  // All in memory, with a map for every month.
  Maps whole() const;

  // NaN outside the span.
  void read(int month, size_t first_row, std::span<float> rows) const;
  std::vector<float> at(int month) const;
  // Those that have a map, which may be empty.
  std::vector<int> months() const;
  // 0 for each of those that has any data.
  Series presence() const;
  // Cut or padded to these months.
  MapSeries during(Months months) const;
};

// Less each cell's mean of each calendar month over the base.
MapSeries anomalies(const MapSeries& maps, Months base);
// first + factor * second, on the same axes and over the months of the first.
MapSeries combined(const MapSeries& first, double factor, const MapSeries& second);
// Each month from whichever of the two spans it.
MapSeries joined(const MapSeries& first, const MapSeries& second);
// Of the years and cells that have all their months.
MapSeries annual_means(const MapSeries& maps);
TrendMap fit_trend_map(const MapSeries& maps);

// Gathers a record from a dataset, or from its pieces: see emit_maps.hpp. Pieces wait in a scratch
// file. The axes may run either way, and fill values that the file does not declare become NaN.
class MapCollector {
 public:
  // With `by_month`, longer means count as maps of the month in their middle.
  explicit MapCollector(bool by_month = false) : by_month_(by_month) {}

  // The record, once it is whole. Throws BadInput.
  std::optional<MapSeries> add(const Dataset& dataset);
  // What the user should know of the last whole record; "" if nothing.
  const std::string& remark() const { return remark_; }

 private:
  struct Store;

  MapSeries finish(const Dataset& last_piece);

  bool by_month_;
  std::shared_ptr<Store> store_;
  std::string remark_;
};

}  // namespace mwcdr
