// The amplitudes of the simulated atmosphere's patterns, by place and time.
#pragma once

#include <mwcdr/cells.hpp>

#include "vary.hpp"
#include "weather.hpp"

namespace mwcdr::simulate {

// The amplitude of kWarming: `trend` in K/decade, stronger in the north, and a tropical
// oscillation.
std::array<float, kRows> warming(double trend, double time);

// The mean amplitude of kTroposphere in each cell over some days, from the waves in longitude.
std::vector<float> weather_waves(Key seed, int64_t first_day, int64_t days);

// One month's daily cycles, and one day's weather. The cycles are on purpose not those of the
// default tables: they have another shape, amplitude and phase, and vary with longitude.
class World {
 public:
  World(const rtm::Climatology& climatology, int month_of_year, const DailyCycle& cycle);

  void set_time(double time, double trend, Key seed, const ZonalAnomalies& anomalies);

  // `local_time` is in days, from -1 to 2.
  Amplitudes at(int cell, float local_time) const {
    const unsigned row = static_cast<unsigned>(cell) / kColumns;
    const float place = (local_time + 1) * kSlots;
    const int slot = static_cast<int>(place);
    const Lanes* before = &cycles_[row * (kSlots + 1) + static_cast<unsigned>(slot) % kSlots];
    const Lanes daily = before[0] + (place - static_cast<float>(slot)) * (before[1] - before[0]);
    const float dryness = dryness_[cell];
    return {1,
            warming_[row],
            daily[0] + weather_[cell] + anomalies_[0][row],
            daily[1] + anomalies_[1][row],
            dryness * daily[2],
            dryness * daily[3]};
  }

 private:
  static constexpr int kSlots = 48;

  std::vector<Lanes> cycles_;  // by row and half hour: the last four patterns
  std::vector<float> dryness_;
  std::vector<float> weather_;
  std::array<float, kRows> warming_{};
  ZonalAnomalies anomalies_{};
  int64_t day_ = 0;  // of weather_
};

}  // namespace mwcdr::simulate
