// Harmonics of the sunshine, and the lagged response of the skin and the air to them.
#include "daily_cycle.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/rtm/physics.hpp>
#include <mwcdr/settings.hpp>

namespace mwcdr::tables {
namespace {

constexpr double kSolarConstant = 1361;  // W/m2

Harmonic lagged(int k, double hours) { return std::polar(1.0, k * hours * kPi / 12); }

// At the top of the atmosphere in mid-month, in W/m2.
Harmonic sunshine(int k, int month, double latitude) {
  constexpr int kSteps = 96;
  const double day = (month + 0.5) * kDaysPerYear / 12;
  const double declination =
      -kEarthObliquity * kRadiansPerDegree * std::cos(2 * kPi * (day + 10) / kDaysPerYear);
  const double strength =
      kSolarConstant * (1 + 0.033 * std::cos(2 * kPi * (day - 3) / kDaysPerYear));
  const double steady = std::sin(latitude * kRadiansPerDegree) * std::sin(declination);
  const double swing = std::cos(latitude * kRadiansPerDegree) * std::cos(declination);
  double sum = 0;
  for (int step = 0; step < kSteps; ++step) {
    const double x = 2 * kPi * (step + 0.5) / kSteps;
    sum += std::max(steady - swing * std::cos(x), 0.0) * std::cos(k * x);
  }
  return strength * sum * 2 / kSteps;
}

// 0 at the first of the pair, and 1 at the second.
double ramp(double value, const DailyCycle::Pair& ends) {
  return std::clamp((value - ends[0]) / (ends[1] - ends[0]), 0.0, 1.0);
}

// K for each W/m2.
Harmonic skin_response(const DailyCycle& cycle, int k, const DailyCycle::Place& place,
                       const rtm::Column& column) {
  const auto of = [&](const DailyCycle::Surface& surface) {
    const double conduction = surface.inertia * std::sqrt(2 * kPi * k / kSecondsPerDay);
    return surface.absorbed / (surface.exchange + std::polar(conduction, -kPi / 4));
  };
  const auto mix = [](Harmonic from, Harmonic to, double share) {
    return from + share * (to - from);
  };
  if (!place.is_land) return mix(of(cycle.ocean), of(cycle.snow_and_ice), column.land_fraction);
  const double distance = (std::abs(place.latitude) - cycle.dry_latitude) / cycle.dry_width;
  const double dry = k == 1 ? place.dryness : cycle.dry_share * std::exp(-distance * distance);
  const Harmonic bare = mix(of(cycle.moist_land), of(cycle.dry_land), dry);
  const double snow = ramp(column.skin_temperature, cycle.snow_temperatures);
  return mix(bare, of(cycle.snow_and_ice), snow) * lagged(1, k == 1 ? cycle.delay_hours : 0);
}

}  // namespace

DailyCycle DailyCycle::read(const std::string& path) {
  const Settings file = Settings::read(path);
  const auto surface = [&](const char* name) {
    return Surface{file[name]["absorbed"].number(), file[name]["exchange"].number(),
                   file[name]["inertia"].number()};
  };
  const auto pair = [](const Settings& list) {
    const std::vector<double> numbers = list.numbers();
    if (numbers.size() != 2) throw BadInput(list.where() + ": two numbers are needed");
    return Pair{numbers[0], numbers[1]};
  };
  const Settings& land = file["land"];
  const Settings& low = file["boundary_layer"];
  const Settings& high = file["troposphere"];
  return {surface("moist_land"),
          surface("dry_land"),
          surface("snow_and_ice"),
          surface("ocean"),
          land["dry_latitude"].number(),
          land["dry_width"].number(),
          land["dry_share"].number(),
          pair(land["snow_temperatures"]),
          pair(land["dew_point_depressions"]),
          land["delay_hours"].number(),
          low["gain"].number(),
          low["lag_hours"].number(),
          low["depth_hpa"].number(),
          pair(high["diurnal"]),
          pair(high["semidiurnal"]),
          pair(high["top"])};
}

double DailyCycle::dry_share_of(double dew_point_depression) const {
  return ramp(dew_point_depression, dew_point_depressions);
}

ColumnHarmonic DailyCycle::harmonic(int k, const Place& place, const rtm::Column& column) const {
  const Harmonic sun = sunshine(k, place.month, place.latitude);
  Harmonic troposphere = 0;
  if (k == 1)
    troposphere = diurnal[0] * std::abs(sun) / (kSolarConstant / 2) * lagged(1, diurnal[1]);
  if (k == 2) {
    troposphere = semidiurnal[0] * std::pow(std::cos(place.latitude * kRadiansPerDegree), 3) *
                  lagged(2, semidiurnal[1]);
  }
  const Harmonic stratosphere = k <= 2 ? Harmonic(place.tide[2 * k - 2], place.tide[2 * k - 1]) : 0;

  ColumnHarmonic wave{sun * skin_response(*this, k, place, column), {}};
  const Harmonic at_ground = gain * lagged(k, lag_hours) * wave.skin;
  for (int layer = 0; layer < rtm::kLayers; ++layer) {
    const double pressure = rtm::layer_grid().middle[layer];
    const double depths = std::sqrt(k) * std::max(column.surface_pressure - pressure, 0.0) / depth;
    wave.air[layer] = at_ground * std::polar(std::exp(-depths), depths) + troposphere +
                      ramp(pressure, troposphere_top) * (stratosphere - troposphere);
  }
  return wave;
}

}  // namespace mwcdr::tables
