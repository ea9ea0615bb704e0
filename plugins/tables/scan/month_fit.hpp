// What one month's zonal means by view say of roll and of view offsets.
//
// It uses the ocean within 60 degrees of the equator. The two ends of a scan lie over an hour apart
// in local time, so over land any error in the diurnal table would pass for roll.
#pragma once

#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/satellite_grid.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/zonal_means.hpp>

namespace mwcdr::tables {

struct Ratio {
  void add(double weight, double numerator, double denominator) {
    top += weight * numerator;
    bottom += weight * denominator;
  }
  void add(const Ratio& other) { add(1, other.top, other.bottom); }
  // NaN if there are no data.
  double value() const { return top / bottom; }

  double top = 0;
  double bottom = 0;
};

// Right minus left is regressed on what one degree of roll would make of it by the table. The mean
// of the two sides, which roll hardly changes, shows how much steeper the real limb curve is.
struct RollSums {
  void add(const RollSums& other) {
    asymmetry.add(other.asymmetry);
    steepness.add(other.steepness);
  }
  double limb_factor() const { return std::clamp(steepness.value(), 0.8, 1.25); }
  double degrees() const { return asymmetry.value() / limb_factor(); }

  Ratio asymmetry;
  Ratio steepness;
};

// By view: the K that it lacks of the middle of the scan, once the table has referred both to
// nadir.
using OffsetSums = std::vector<Ratio>;

// One channel in one of a grid's months.
struct ChannelMonth {
  const Instrument& instrument;
  const AdjustmentTable& table;
  const CellSurface& surface;
  const ZonalMeans& views;
  size_t time;  // its place in `views`
  int channel;
  int month;
};

void add_roll(const ChannelMonth& seen, RollSums& roll);
void add_offsets(const ChannelMonth& seen, OffsetSums& offsets);

// How much of a month's weather a grid has averaged.
struct Sampling {
  double coverage = 0;  // the share of the cells within 60 degrees of the equator that have a value
  int pentads = 0;      // that have a tenth of the fullest one's observations
};
Sampling sampling_of(const GridMaps& maps, const PentadMeans& pentads, size_t time);

}  // namespace mwcdr::tables
