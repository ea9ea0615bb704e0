// The flaws and the daily cycle that the seed draws, under the option vary.
#pragma once

#include "fleet.hpp"

namespace mwcdr::simulate {

// The defaults are those of a run that does not vary.
struct DailyCycle {
  double skin = 1;  // shares of the usual strengths
  double low_tide = 1;
  double high_tide = 1;
  double peak_hour = 13.25;  // of the skin
  double tide_delay = 1;     // hours after the default tables' tides
  double dry_latitude = 22;  // degrees, of the belt with the largest range
  double dry_wave = 0.4;     // the share by which the range varies with longitude
  double dry_phase = -2.5;   // radians
};

DailyCycle chosen_daily_cycle(const Context& context);

// Replaces the offset, target factor, roll and view offset.
void draw_flaws(const Context& context, const std::string& platform, InjectedErrors& errors);

}  // namespace mwcdr::simulate
