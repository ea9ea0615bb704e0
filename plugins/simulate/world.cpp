// The simulated atmosphere's warming, daily cycle and weather.
#include "world.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/rtm/physics.hpp>

namespace mwcdr::simulate {
namespace {

double radians_north(int row) { return row_latitude(row) * kRadiansPerDegree; }

// The skin rises as a sine from sunrise and cools exponentially from late afternoon, after
// Goettsche and Olesen. From 0 to 1.
double skin_shape(double hour, double sunrise, double peak) {
  constexpr double kCoolingHours = 3.5;
  const double since = hour < sunrise ? hour + 24 - sunrise : hour - sunrise;
  const double rising = peak - sunrise;
  const double dusk = 1.6 * rising;
  if (since < dusk) return std::sin(kPi / 2 * since / rising);
  const double floor = std::exp((dusk - 24) / kCoolingHours);
  return std::sin(0.8 * kPi) * (std::exp((dusk - since) / kCoolingHours) - floor) / (1 - floor);
}

using RowValues = std::array<double, kRows>;

template <class Function>
RowValues by_row(const Function& of_latitude) {
  RowValues values{};
  for (int row = 0; row < kRows; ++row) values[row] = of_latitude(radians_north(row));
  return values;
}

// Adds amplitude[row] cos(number * longitude + phase + tilt * latitude) to a map.
MWCDR_VECTORISED void add_wave(std::vector<float>& map, int number, const RowValues& amplitude,
                               double phase, int tilt) {
  std::array<float, kColumns> cosines{};
  std::array<float, kColumns> sines{};
  for (int column = 0; column < kColumns; ++column) {
    const auto angle = static_cast<float>(number * column_longitude(column) * kRadiansPerDegree);
    cosines[column] = std::cos(angle);
    sines[column] = std::sin(angle);
  }
  for (int row = 0; row < kRows; ++row) {
    const double angle = phase + tilt * radians_north(row);
    const auto a = static_cast<float>(amplitude[row] * std::cos(angle));
    const auto b = static_cast<float>(amplitude[row] * std::sin(angle));
    for (int column = 0; column < kColumns; ++column) {
      map[row * kColumns + column] += a * cosines[column] - b * sines[column];
    }
  }
}

}  // namespace

std::array<float, kRows> warming(double trend, double time) {
  static const RowValues northern = by_row([](double north) { return 1 + 0.4 * std::sin(north); });
  static const RowValues tropical =
      by_row([](double north) { return std::pow(std::cos(north), 4); });
  const double years = (time - time_of(2000, 1, 1)) / (kDaysPerYear * kSecondsPerDay);
  const double swing =
      0.25 * std::sin(2 * kPi * years / 3.7) + 0.15 * std::sin(2 * kPi * years / 5.3);
  std::array<float, kRows> amplitudes{};
  for (int row = 0; row < kRows; ++row)
    amplitudes[row] =
        static_cast<float>(trend * years / 10 * northern[row] + tropical[row] * swing);
  return amplitudes;
}

// Three waves, with new phases each day. They leave every zonal mean as it is.
std::vector<float> weather_waves(Key seed, int64_t first_day, int64_t days) {
  static const RowValues strength = by_row(
      [](double north) { return 0.3 * std::cos(north) + 1.5 * std::pow(std::sin(2 * north), 2); });
  const Key weather = seed.with("weather");
  std::vector<float> map(kCells);
  for (const int number : {3, 5, 8}) {
    const auto phase = [&](int64_t day) {
      return 2 * kPi * weather.with(day).with(number).uniform();
    };
    // The mean of the days' waves is one wave, here taken relative to the first day's.
    std::complex<double> mean = 0;
    for (int64_t day = first_day; day < first_day + days; ++day)
      mean += std::polar(1.0 / static_cast<double>(days), phase(day) - phase(first_day));
    RowValues amplitude = strength;
    const double share = std::abs(mean);
    for (double& value : amplitude) value *= share;
    add_wave(map, number, amplitude, phase(first_day) + std::arg(mean), number);
  }
  return map;
}

World::World(const rtm::Climatology& climatology, int month_of_year, const DailyCycle& cycle)
    : cycles_(size_t{kRows} * (kSlots + 1)), dryness_(kCells, 1) {
  const double declination = -0.409 * std::cos(2 * kPi * (month_of_year + 0.83) / 12);
  std::array<std::complex<double>, kSlots> turns{};
  for (int slot = 0; slot < kSlots; ++slot)
    turns[slot] = std::polar(1.0, 2 * kPi * (slot - cycle.tide_delay * kSlots / 24) / kSlots);
  for (int row = 0; row < kRows; ++row) {
    const double north = radians_north(row);
    const double noon_sun = std::max(std::cos(north - declination), 0.0);
    const double sun_swing = noon_sun - std::max(-std::cos(north + declination), 0.0);
    const double half_day =
        std::acos(std::clamp(-std::tan(north) * std::tan(declination), -0.97, 0.97)) * 12 / kPi;
    const double range =
        cycle.skin * sun_swing *
        (13 + 11 * std::exp(-std::pow((std::abs(row_latitude(row)) - cycle.dry_latitude) / 16, 2)));
    std::array<double, kSlots> skin{};
    double mean = 0;
    for (int slot = 0; slot < kSlots; ++slot) {
      skin[slot] = range * skin_shape(slot * 24.0 / kSlots, 12 - half_day, cycle.peak_hour);
      mean += skin[slot] / kSlots;
    }
    const std::span<const float> tide = climatology.tide(month_of_year, row);
    for (int slot = 0; slot <= kSlots; ++slot) {
      const std::complex<double> once = turns[slot % kSlots];
      const std::complex<double> twice = once * once;
      const double low =
          cycle.low_tide * sun_swing *
          (-0.12 * once.real() - 0.2 * once.imag() + 0.02 * twice.real() - 0.085 * twice.imag());
      const double high = cycle.high_tide * 1.3 *
                          (tide[0] * once.real() + tide[1] * once.imag() + tide[2] * twice.real() +
                           tide[3] * twice.imag());
      cycles_[row * (kSlots + 1) + slot] =
          Lanes{static_cast<float>(low), static_cast<float>(high),
                static_cast<float>(skin[slot % kSlots] - mean),
                static_cast<float>(0.35 * (skin[(slot + kSlots - 5) % kSlots] - mean))};
    }
  }
  add_wave(dryness_, 3, by_row([&](double) { return cycle.dry_wave; }), cycle.dry_phase, 4);
}

void World::set_time(double time, double trend, Key seed, const ZonalAnomalies& anomalies) {
  warming_ = warming(trend, time);
  anomalies_ = anomalies;
  const auto day = static_cast<int64_t>(std::floor(time / kSecondsPerDay));
  if (std::exchange(day_, day) != day || weather_.empty()) weather_ = weather_waves(seed, day, 1);
}

}  // namespace mwcdr::simulate
