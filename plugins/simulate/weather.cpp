// Draws the weather of zonal means and the sudden warmings, from the seed and the day alone.
#include "weather.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/settings.hpp>

#include "fleet.hpp"

namespace mwcdr::simulate {

// simulate/weather.toml, and the shapes that follow from it.
struct ZonalWeather::Climate {
  struct Spread {
    double globe, equator, summer_pole, winter_pole;
  };
  struct Winter {
    double chance;
    std::array<double, 2> days;
  };

  std::vector<double> memory;  // the weights of a day's noise and of those before it
  std::array<Spread, 2> spreads;
  std::array<Winter, 2> winters;  // north and south
  std::array<double, 2> peaks;
  double rise_days;
  double decay_days;
  std::array<double, kRows> cap;   // a northern warming's shape
  std::array<double, kRows> area;  // shares of the globe
};

namespace {

using Climate = ZonalWeather::Climate;

constexpr int kRowsPerZone = 6;
constexpr int kZones = kRows / kRowsPerZone + 1;  // from pole to pole

Climate read_climate(const std::string& path) {
  const Settings file = Settings::read(path);
  const Settings& warming = file["warming"];
  const auto spread = [](const Settings& own) {
    return Climate::Spread{own["globe"].number(), own["equator"].number(),
                           own["summer_pole"].number(), own["winter_pole"].number()};
  };
  const auto winter = [](const Settings& own) {
    return Climate::Winter{own["chance"].number(), two_numbers(own["days"])};
  };
  const auto span = [](const Settings& own) {
    if (own.number() > 0 && own.number() <= 60) return own.number();
    throw BadInput(own.where() + ": " + own.key() + " must be above 0 and at most 60");
  };
  Climate climate{{},
                  {spread(file["troposphere"]), spread(file["stratosphere"])},
                  {winter(warming["north"]), winter(warming["south"])},
                  two_numbers(warming["peak_k"]),
                  span(warming["rise_days"]),
                  span(warming["decay_days"]),
                  {},
                  {}};
  const double persistence = span(file["persistence_days"]);
  for (int age = 0; age < 3 * persistence; ++age)
    climate.memory.push_back(std::sqrt(1 - std::exp(-2 / persistence)) *
                             std::exp(-age / persistence));
  for (int row = 0; row < kRows; ++row) {
    climate.cap[row] =
        std::exp(-std::pow((90 - row_latitude(row)) / span(warming["width_degrees"]), 2));
    climate.area[row] = cell_area(row) * kColumns;
  }
  return climate;
}

// From 0 to 1.
double warming_course(const Climate& climate, double days) {
  if (days <= 0) return 0;
  if (days < climate.rise_days) return std::pow(std::sin(kPi / 2 * days / climate.rise_days), 2);
  return std::exp((climate.rise_days - days) / climate.decay_days);
}

void add_share(ZonalAnomalies& sum, double share, const ZonalAnomalies& part) {
  for (size_t level = 0; level < sum.size(); ++level) {
    for (int row = 0; row < kRows; ++row)
      sum[level][row] += static_cast<float>(share) * part[level][row];
  }
}

}  // namespace

SeasonShares season_shares(double time) {
  const double start = start_of_month(month_of(time));
  const auto x = static_cast<float>((time - start) / (start_of_month(month_of(time) + 1) - start));
  return {(1 - x) * (1 - x) / 2, 0.5F + x * (1 - x), x * x / 2};
}

ZonalWeather::ZonalWeather(const Context& context)
    : climate_(&context.table("simulate/weather.toml", read_climate)),
      key_(seed_of(context).with("zonal weather")) {}

double ZonalWeather::persistent_noise(Key key, int64_t day) const {
  double sum = 0;
  for (const double weight : climate_->memory) sum += weight * key.with(day--).normal();
  return sum;
}

std::vector<SuddenWarming> ZonalWeather::warmings(int year) const {
  std::vector<SuddenWarming> found;
  for (const int pole : {-1, 1}) {
    const Climate::Winter& winter = climate_->winters[pole > 0 ? 0 : 1];
    const Key key = key_.with("warming").with(year).with(pole);
    if (key.uniform() >= winter.chance) continue;
    const auto day = static_cast<int>(key.with(0).between(winter.days[0], winter.days[1]));
    found.push_back(
        {time_of(year, 1, day), key.with(1).between(climate_->peaks[0], climate_->peaks[1]), pole});
  }
  return found;
}

ZonalAnomalies ZonalWeather::at_midnight(int64_t day) const {
  const double time = static_cast<double>(day) * kSecondsPerDay;
  const Date date = date_of(time);
  const double northern_winter = std::cos(2 * kPi * (date.day_of_year - 20) / kDaysPerYear);
  ZonalAnomalies anomalies{};
  for (int level = 0; level < 2; ++level) {
    const Climate::Spread& spread = climate_->spreads[level];
    std::array<double, kZones> zones{};
    for (int zone = 0; zone < kZones; ++zone) {
      const double sine = -std::cos(kPi * zone / (kZones - 1));
      const double cube = sine * sine * sine;
      const double pole = std::lerp(spread.summer_pole, spread.winter_pole,
                                    (1 + (sine > 0 ? northern_winter : -northern_winter)) / 2);
      zones[zone] = std::lerp(spread.equator, pole, cube * cube) *
                    persistent_noise(key_.with(level).with(zone), day);
    }
    std::array<double, kRows> rows{};
    for (int row = 0; row < kRows; ++row) {
      const double* south = &zones[row / kRowsPerZone];
      rows[row] = south[0] + (south[1] - south[0]) * (row % kRowsPerZone + 0.5) / kRowsPerZone;
    }
    for (int year = date.year - 2; level == 1 && year <= date.year; ++year) {
      for (const SuddenWarming& warming : warmings(year)) {
        const double now =
            warming.peak * warming_course(*climate_, (time - warming.start) / kSecondsPerDay);
        for (int row = 0; row < kRows; ++row)
          rows[row] += now * climate_->cap[warming.pole > 0 ? row : kRows - 1 - row];
      }
    }
    // Weather mostly moves heat about, so the global mean has its own small noise.
    double shift = spread.globe * persistent_noise(key_.with(level).with(kZones), day);
    for (int row = 0; row < kRows; ++row) shift -= climate_->area[row] * rows[row];
    for (int row = 0; row < kRows; ++row)
      anomalies[level][row] = static_cast<float>(rows[row] + shift);
  }
  return anomalies;
}

ZonalAnomalies ZonalWeather::at(double time) const {
  const double days = time / kSecondsPerDay;
  const auto day = static_cast<int64_t>(std::floor(days));
  const double share = days - std::floor(days);
  ZonalAnomalies anomalies{};
  add_share(anomalies, 1 - share, at_midnight(day));
  add_share(anomalies, share, at_midnight(day + 1));
  return anomalies;
}

ZonalAnomalies ZonalWeather::mean_of(int month) const {
  const int64_t first = std::llround(start_of_month(month) / kSecondsPerDay);
  const int64_t last = std::llround(start_of_month(month + 1) / kSecondsPerDay);
  ZonalAnomalies mean{};
  for (int64_t day = first; day <= last; ++day) {
    add_share(mean, (day == first || day == last ? 0.5 : 1) / static_cast<double>(last - first),
              at_midnight(day));
  }
  return mean;
}

}  // namespace mwcdr::simulate
