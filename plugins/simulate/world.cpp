// The simulated atmosphere's warming, daily cycle and weather.
#include "world.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/rtm/physics.hpp>

namespace mwcdr::simulate {
namespace {

double radians_north(int row) { return row_latitude(row) * kRadiansPerDegree; }

// The skin rises as a sine from sunrise and cools exponentially from late afternoon, after
// Goettsche and Olesen. From 0 to 1.
double skin_shape(double hour, double sunrise) {
  constexpr double kPeak = 13.25;
  constexpr double kCoolingHours = 3.5;
  const double since = hour < sunrise ? hour + 24 - sunrise : hour - sunrise;
  const double rising = kPeak - sunrise;
  const double dusk = 1.6 * rising;
  if (since < dusk) return std::sin(kPi / 2 * since / rising);
  const double floor = std::exp((dusk - 24) / kCoolingHours);
  return std::sin(0.8 * kPi) * (std::exp((dusk - since) / kCoolingHours) - floor) / (1 - floor);
}

// Adds amplitude(row) cos(number * longitude + phase(row)) to a map.
template <class Amplitude, class Phase>
void add_wave(std::vector<float>& map, int number, const Amplitude& amplitude, const Phase& phase) {
  std::array<float, kColumns> cosines{};
  std::array<float, kColumns> sines{};
  for (int column = 0; column < kColumns; ++column) {
    const auto angle = static_cast<float>(number * column_longitude(column) * kRadiansPerDegree);
    cosines[column] = std::cos(angle);
    sines[column] = std::sin(angle);
  }
  for (int row = 0; row < kRows; ++row) {
    const auto a =
        static_cast<float>(amplitude(radians_north(row)) * std::cos(phase(radians_north(row))));
    const auto b =
        static_cast<float>(amplitude(radians_north(row)) * std::sin(phase(radians_north(row))));
    for (int column = 0; column < kColumns; ++column) {
      map[row * kColumns + column] += a * cosines[column] - b * sines[column];
    }
  }
}

}  // namespace

float warming(double trend, double time, int row) {
  const double years = (time - time_of(2000, 1, 1)) / (kDaysPerYear * kSecondsPerDay);
  const double tropical = std::pow(std::cos(radians_north(row)), 4);
  return static_cast<float>(
      trend * years / 10 * (1 + 0.4 * std::sin(radians_north(row))) +
      tropical * (0.25 * std::sin(2 * kPi * years / 3.7) + 0.15 * std::sin(2 * kPi * years / 5.3)));
}

World::World(const rtm::Climatology& climatology, int month_of_year)
    : cycles_(size_t{kRows} * (kSlots + 1)), dryness_(kCells, 1) {
  const double declination = -0.409 * std::cos(2 * kPi * (month_of_year + 0.83) / 12);
  std::array<std::complex<double>, kSlots> turns{};  // the tides come an hour late
  for (int slot = 0; slot < kSlots; ++slot)
    turns[slot] = std::polar(1.0, 2 * kPi * (slot - 2) / kSlots);
  for (int row = 0; row < kRows; ++row) {
    const double north = radians_north(row);
    const double noon_sun = std::max(std::cos(north - declination), 0.0);
    const double sun_swing = noon_sun - std::max(-std::cos(north + declination), 0.0);
    const double half_day =
        std::acos(std::clamp(-std::tan(north) * std::tan(declination), -0.97, 0.97)) * 12 / kPi;
    const double range =
        sun_swing * (13 + 11 * std::exp(-std::pow((std::abs(row_latitude(row)) - 22) / 16, 2)));
    std::array<double, kSlots> skin{};
    double mean = 0;
    for (int slot = 0; slot < kSlots; ++slot) {
      skin[slot] = range * skin_shape(slot * 24.0 / kSlots, 12 - half_day);
      mean += skin[slot] / kSlots;
    }
    const std::span<const float> tide = climatology.tide(month_of_year, row);
    for (int slot = 0; slot <= kSlots; ++slot) {
      const std::complex<double> once = turns[slot % kSlots];
      const std::complex<double> twice = once * once;
      const double low = sun_swing * (-0.12 * once.real() - 0.2 * once.imag() +
                                      0.02 * twice.real() - 0.085 * twice.imag());
      const double high = 1.3 * (tide[0] * once.real() + tide[1] * once.imag() +
                                 tide[2] * twice.real() + tide[3] * twice.imag());
      cycles_[row * (kSlots + 1) + slot] =
          Lanes{static_cast<float>(low), static_cast<float>(high),
                static_cast<float>(skin[slot % kSlots] - mean),
                static_cast<float>(0.35 * (skin[(slot + kSlots - 5) % kSlots] - mean))};
    }
  }
  add_wave(
      dryness_, 3, [](double) { return 0.4; }, [](double north) { return 4 * north - 2.5; });
}

// Three waves in longitude, with new phases each day. They leave every zonal mean as it is.
void World::set_time(double time, double trend, Key weather) {
  for (int row = 0; row < kRows; ++row) warming_[row] = warming(trend, time, row);
  const Key day = weather.with(static_cast<int64_t>(std::floor(time / kSecondsPerDay)));
  weather_.assign(kCells, 0);
  for (const int number : {3, 5, 8}) {
    const double start = 2 * kPi * day.with(number).uniform();
    add_wave(
        weather_, number,
        [](double north) { return 0.3 * std::cos(north) + 1.5 * std::pow(std::sin(2 * north), 2); },
        [&](double north) { return start + number * north; });
  }
}

}  // namespace mwcdr::simulate
