// Finds each footprint's cell, and each scan's direction and pentad.
#include "placed_swath.hpp"

#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/directions.hpp>

namespace mwcdr::grid {

PlacedSwath::PlacedSwath(const Dataset& data, Period month)
    : dataset(data),
      swath(data),
      ascending(directions_of(swath)),
      cells(swath.latitude.size()),
      time(swath.scans, kMissing) {
  find_cells(swath.latitude, swath.longitude, cells);
  scans.reserve(swath.scans);
  const int first_pentad = pentad_of(month.start);
  int64_t day = -1;
  int slot = 0;
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    const double when = swath.time[scan];
    const size_t row = scan * swath.views;
    if (!(when >= month.start && when < month.end)) {
      std::fill_n(&cells[row], swath.views, -1);
      continue;
    }
    time[scan] = when;
    const auto today = static_cast<int64_t>((when - month.start) / kSecondsPerDay);
    if (std::exchange(day, today) != today) slot = pentad_of(when) - first_pentad;
    const ScanLine line{swath.latitude.subspan(row, swath.views),
                        swath.longitude.subspan(row, swath.views)};
    scans.push_back(
        {scan, when - month.start, slot,
         ascending[scan] < 0 ? std::nullopt : crossing_sample(line, when, ascending[scan] == 1)});
  }
}

}  // namespace mwcdr::grid
