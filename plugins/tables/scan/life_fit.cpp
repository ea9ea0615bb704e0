// Leaves out thin and odd months, then smooths the roll in time and averages the view offsets.
#include "scan/life_fit.hpp"

#include <cmath>
#include <mwcdr/median.hpp>
#include <mwcdr/normal_equations.hpp>

namespace mwcdr::tables {
namespace {

constexpr int kNeighbourMonths = 6;   // on each side, against which a month's roll is judged
constexpr size_t kFewestToScale = 5;  // months, to tell their usual departure
constexpr size_t kFewestToSlope = 6;  // months, to tell a change of roll from their noise

double as_tabled(double value) { return std::round(value * 1e4) / 1e4; }

template <class Sums>
std::map<int, Sums> months_around(const std::map<int, Sums>& months, int month, int reach) {
  return {months.lower_bound(month - reach), months.upper_bound(month + reach)};
}

template <class Sums>
int pentads_in(const std::map<int, Sums>& months, const SatelliteSums& all) {
  int pentads = 0;
  for (const auto& entry : months) pentads += all.sampling.at(entry.first).pentads;
  return pentads;
}

// The departure from the median beyond which a month is odd.
double odd_beyond(const std::map<int, double>& departures, double least, const ScanLimits& limits) {
  if (departures.size() < kFewestToScale) return least;
  std::vector<double> sizes;
  sizes.reserve(departures.size());
  for (const auto& entry : departures) sizes.push_back(entry.second);
  return std::max(least, limits.departure_ratio * median_of(sizes));
}

std::map<int, RollSums> sound_rolls(const SatelliteSums& sums, const ScanLimits& limits,
                                    std::vector<OddMonth>& odd) {
  std::map<int, RollSums> months = sums.roll;
  std::erase_if(months, [&](const auto& entry) {
    return sums.sampling.at(entry.first).coverage < limits.least_coverage ||
           !std::isfinite(entry.second.degrees());
  });
  std::map<int, double> departures;
  for (const auto& [month, own] : months) {
    std::vector<double> rolls;
    for (const auto& near : months_around(months, month, kNeighbourMonths))
      rolls.push_back(near.second.degrees());
    departures[month] = std::abs(own.degrees() - median_of(rolls));
  }
  const double limit = odd_beyond(departures, limits.roll_departure, limits);
  for (const auto& [month, departure] : departures) {
    const double roll = months.at(month).degrees();
    if (departure <= limit && std::abs(roll) <= limits.largest_roll) continue;
    odd.push_back({month, 0, roll});
    months.erase(month);
  }
  return months;
}

// A line through the window's months. Where they lie evenly that is their mean, but at the ends of
// a satellite's life and beside a gap the mean would lag a changing roll.
double smooth_roll(const std::map<int, RollSums>& window, int month) {
  RollSums total;
  NormalEquations<2> line;
  const int at = std::clamp(month, window.begin()->first, window.rbegin()->first);
  for (const auto& [other, sums] : window) {
    total.add(sums);
    const double root = std::sqrt(sums.asymmetry.bottom);
    line.add({root, root * (other - at)}, root * sums.asymmetry.value());
  }
  const auto fitted = window.size() < kFewestToSlope ? std::nullopt : line.solve(0.1);
  return fitted ? (*fitted)[0] / total.limb_factor() : total.degrees();
}

std::map<int, OffsetSums> sound_offsets(const SatelliteSums& sums, int channel,
                                        const ScanLimits& limits, std::vector<OddMonth>& odd) {
  std::map<int, OffsetSums> months = sums.offsets.at(channel);
  std::erase_if(months, [&](const auto& entry) {
    return sums.sampling.at(entry.first).coverage < limits.least_coverage;
  });
  std::map<int, double> departures;
  for (size_t view = 0; !months.empty() && view < months.begin()->second.size(); ++view) {
    std::vector<double> values;
    for (const auto& [month, offsets] : months) {
      if (offsets[view].bottom > 0) values.push_back(offsets[view].value());
    }
    const double usual = values.empty() ? 0 : median_of(values);
    for (const auto& [month, offsets] : months)
      departures[month] = std::fmax(departures[month], std::abs(offsets[view].value() - usual));
  }
  const double limit = odd_beyond(departures, limits.offset_departure, limits);
  for (const auto& [month, departure] : departures) {
    if (departure <= limit) continue;
    odd.push_back({month, channel, departure});
    months.erase(month);
  }
  return months;
}

// Empty if a view has no data, or an impossible offset.
std::vector<double> mean_offsets(const std::map<int, OffsetSums>& months, double largest) {
  std::vector<double> means;
  for (size_t view = 0; !months.empty() && view < months.begin()->second.size(); ++view) {
    Ratio total;
    for (const auto& entry : months) total.add(entry.second[view]);
    if (!(std::abs(total.value()) <= largest)) return {};
    means.push_back(as_tabled(total.value()));
  }
  return means;
}

}  // namespace

ScanErrors fit_life(const SatelliteSums& sums, const ScanLimits& limits, int window,
                    std::vector<OddMonth>& odd) {
  ScanErrors errors;
  const std::map<int, RollSums> rolls = sound_rolls(sums, limits, odd);
  for (const auto& [month, unused] : sums.roll) {
    const std::map<int, RollSums> near = months_around(rolls, month, window / 2);
    if (!near.empty() && pentads_in(near, sums) >= std::min(limits.least_pentads, window))
      errors.roll[month] = as_tabled(smooth_roll(near, month));
  }
  for (const auto& [channel, unused] : sums.offsets) {
    const std::map<int, OffsetSums> months = sound_offsets(sums, channel, limits, odd);
    std::vector<double> means = mean_offsets(months, limits.largest_offset);
    if (!means.empty() && pentads_in(months, sums) >= limits.least_pentads)
      errors.offsets[channel] = std::move(means);
  }
  return errors;
}

}  // namespace mwcdr::tables
