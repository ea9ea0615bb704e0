// What moves zonal means from day to day in a dirty run: the season, weather and sudden warmings.
#pragma once

#include <mwcdr/cells.hpp>
#include <mwcdr/context.hpp>

#include "random.hpp"
#include "responses.hpp"

namespace mwcdr::simulate {

// A quadratic B-spline, so that the state and its rate of change have no steps.
SeasonShares season_shares(double time);
// Their means over any month.
inline constexpr SeasonShares kMeanSeasonShares = {1.0F / 6, 2.0F / 3, 1.0F / 6};

// Amplitudes in K of kTroposphere and kStratosphere, by row.
using ZonalAnomalies = std::array<std::array<float, kRows>, 2>;

struct SuddenWarming {
  double start;
  double peak;  // K at the pole, before the globe's cooling
  int pole;     // 1 for the north, -1 for the south
};

class ZonalWeather {
 public:
  // From simulate/weather.toml and the seed.
  explicit ZonalWeather(const Context& context);

  // It runs in straight lines between midnights.
  ZonalAnomalies at(double time) const;
  ZonalAnomalies mean_of(int month) const;
  // Those of the winters that start in a year.
  std::vector<SuddenWarming> warmings(int year) const;

  struct Climate;

 private:
  ZonalAnomalies at_midnight(int64_t day) const;
  double persistent_noise(Key key, int64_t day) const;

  const Climate* climate_;
  Key key_;
};

}  // namespace mwcdr::simulate
