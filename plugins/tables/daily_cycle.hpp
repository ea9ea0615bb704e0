// A sun-driven daily cycle of the skin, the boundary layer and the free air.
#pragma once

#include <complex>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/rtm/column.hpp>

namespace mwcdr::tables {

// A harmonic a cos(k x) + b sin(k x) is held as a + i b, so a lag is a positive turn.
using Harmonic = std::complex<double>;

struct ColumnHarmonic {
  Harmonic skin;
  std::array<Harmonic, rtm::kLayers> air;
};

// atmosphere/daily_cycle.toml, which explains the members.
struct DailyCycle {
  static DailyCycle read(const std::string& path);

  struct Place {
    int month;  // from 0
    double latitude;
    bool is_land;                 // else the column's land fraction is sea ice
    double dryness;               // of the land, from dry_share_of
    std::span<const float> tide;  // from rtm::Climatology
  };
  // From 0 to 1, for a dew point that lies so many K below the air temperature.
  double dry_share_of(double dew_point_depression) const;
  // Harmonic k, from 1, in K.
  ColumnHarmonic harmonic(int k, const Place& place, const rtm::Column& column) const;

  struct Surface {
    double absorbed;
    double exchange;
    double inertia;
  };
  using Pair = std::array<double, 2>;

  Surface moist_land, dry_land, snow_and_ice, ocean;
  double dry_latitude, dry_width, dry_share;
  Pair snow_temperatures, dew_point_depressions;
  double delay_hours;
  double gain, lag_hours, depth;
  Pair diurnal, semidiurnal, troposphere_top;
};

}  // namespace mwcdr::tables
