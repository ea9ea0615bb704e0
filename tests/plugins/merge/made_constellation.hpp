// Small constellations in memory, for the merge's unit tests.
#pragma once

#include <mwcdr/calendar.hpp>

#include "input/constellation.hpp"

namespace mwcdr::merge {

inline constexpr int kStart = month_number(1990, 1);

// The western third of each row is land, and the next cell is half land.
inline Map made_land() {
  Map land(kCells);
  for (int cell = 0; cell < kCells; ++cell) {
    const int column = cell % kColumns;
    land[cell] = column < 48 ? 1.0F : (column == 48 ? 0.5F : 0.0F);
  }
  return land;
}

// A perfect instrument that sees 250 K everywhere. `first` counts from kStart.
inline SatelliteSeries made_satellite(const std::string& name, int first, int count) {
  SatelliteSeries series{name, "MSU", {}};
  for (int month = kStart + first; month < kStart + first + count; ++month) {
    Sample& sample = series.months[month];
    sample.month = sample.period = month;
    sample.crossing_time = 14;
    sample.temperature.assign(kCells, 250);
    sample.target.assign(kCells, 285);
  }
  return series;
}

inline MergeLog silent_log() {
  return {[](const std::string&, bool) {}, false};
}

inline Constellation made_constellation(std::vector<SatelliteSeries> satellites) {
  MergeLog log = silent_log();
  return assemble(std::move(satellites), made_land(), false, 1, log);
}

}  // namespace mwcdr::merge
