// Collects satellite grids, keeping only what the merge needs of each.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/satellite_grid.hpp>

#include "input/constellation.hpp"

namespace mwcdr::merge {

// The grids of one layer.
class LayerGrids {
 public:
  void add(const Context& context, const Dataset& grid, bool keep_pentads);
  // Throws if a satellite's grids are of kinds that cannot share a series.
  void check_kinds(MergeLog& log) const;
  // Warns of grids that another method made.
  void check_methods(const Context& context, const std::string& method, MergeLog& log) const;
  // The grids' own land fraction, or else the built-in one.
  Map land(const Context& context, MergeLog& log) const;

  bool has(const std::string& platform, int month) const;
  const std::map<std::string, SatelliteSeries>& satellites() const { return satellites_; }
  std::vector<SatelliteSeries> copy_satellites() const;
  std::vector<SatelliteSeries> take_satellites();
  // The grids' notes and other inherited attributes: each distinct text, by name.
  const std::map<std::string, Names>& notes() const { return notes_; }

 private:
  using MonthsByValue = std::map<std::string, std::vector<int>>;

  void add_month(const Dataset& grid, SatelliteSeries& series, Sample sample);
  void check_channels(MergeLog& log) const;
  void add_labels(const SatelliteGrid& grid);
  void add_notes(const Dataset& grid);

  std::map<std::string, SatelliteSeries> satellites_;
  std::map<std::pair<std::string, int>, std::string> inputs_;           // by platform and month
  std::map<std::string, std::map<std::string, MonthsByValue>> labels_;  // by attribute, platform
  std::map<std::string, Names> notes_;
  Map land_;
  bool lands_differ_ = false;
};

}  // namespace mwcdr::merge
