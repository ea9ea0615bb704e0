// Joins the pentads of monthly grids, and makes a constellation of them.
#include "input/pentads.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/median.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

namespace mwcdr::merge {
namespace {

double pentad_middle(int number) { return pentad_period(number).start + 2.5 * kSecondsPerDay; }

// Joins the shares of each pentad that lie in two months.
std::map<int, PentadSums> whole_pentads(const Constellation& monthly, int satellite) {
  std::map<int, PentadSums> pentads;
  for (const Sample& sample : monthly.samples) {
    if (sample.satellite != satellite || !sample.compared) continue;
    for (const PentadSums& part : sample.pentads) {
      PentadSums& whole = pentads.try_emplace(part.number, PentadSums{part.number}).first->second;
      for (int slot = 0; slot < kSlots; ++slot) {
        whole.count[slot] += part.count[slot];
        whole.temperature[slot] += part.temperature[slot];
        whole.target[slot] += part.target[slot];
      }
    }
  }
  return pentads;
}

Sample pentad_sample(const PentadSums& sums, const Zonal& full_area, double mean_target) {
  Sample sample;
  sample.period = sums.number;
  sample.month = month_of(pentad_middle(sums.number));
  sample.count = std::accumulate(sums.count.begin(), sums.count.end(), 0.0);
  sample.temperature.assign(kSlots, kMissing);
  sample.target.resize(kSlots);
  for (int slot = 0; slot < kSlots; ++slot) {
    if (sums.count[slot] == 0) continue;
    sample.area[slot] = full_area[slot];
    sample.temperature[slot] = sums.temperature[slot] / sums.count[slot];
    sample.target[slot] = sums.target[slot] / sums.count[slot] - mean_target;
  }
  if (std::ranges::any_of(sample.target, [](float kelvin) { return std::isnan(kelvin); })) {
    sample.target.clear();
  }
  return sample;
}

void form_pentad_pairs(Constellation& constellation) {
  for (const auto& [i, j] : simultaneous(constellation.samples)) {
    const Sample& first = constellation.samples[i];
    const Sample& second = constellation.samples[j];
    Pair pair{i, j, {}};
    Zonal difference{};
    for (int slot = 0; slot < kSlots; ++slot) {
      pair.area[slot] = std::min(first.area[slot], second.area[slot]);
      if (pair.area[slot] > 0)
        difference[slot] = first.temperature[slot] - second.temperature[slot];
    }
    if (pair.area == Zonal{}) continue;
    constellation.pairs.push_back(pair);
    constellation.observed.push_back(difference);
  }
}

}  // namespace

Period pentad_period(int number) {
  const auto start_of = [](int pentads) {
    const int year = pentads / kPentadsPerYear;
    const int day = 5 * (pentads % kPentadsPerYear);
    // From March on, count back from the year's end, which steps over any 29 February.
    return day < 60 ? time_of(year, 1, 1) + day * kSecondsPerDay
                    : time_of(year + 1, 1, 1) - (365 - day) * kSecondsPerDay;
  };
  return {start_of(number), start_of(number + 1)};
}

std::optional<Constellation> by_pentads(const Constellation& monthly, double share, MergeLog& log) {
  Zonal full_area{};
  for (int cell = 0; cell < kCells; ++cell) {
    const int row = cell / kColumns;
    full_area[slot_of(monthly.land[cell] < 0.5F ? kOcean : kLand, row)] += cell_area(row);
  }
  Constellation constellation{
      monthly.families, monthly.satellites, {}, {}, {}, monthly.land, false, monthly.gap_fillers};
  Names lacking;
  for (int satellite = 0; satellite < std::ssize(constellation.satellites); ++satellite) {
    std::vector<Sample> samples;
    std::vector<double> counts;
    for (const auto& [number, sums] : whole_pentads(monthly, satellite)) {
      samples.push_back(
          pentad_sample(sums, full_area, constellation.satellites[satellite].mean_target));
      samples.back().satellite = satellite;
      counts.push_back(samples.back().count);
    }
    const bool needs_target = !std::isnan(constellation.satellites[satellite].mean_target);
    if (std::none_of(samples.begin(), samples.end(), [&](const Sample& sample) {
          return !sample.target.empty() || !needs_target;
        })) {
      lacking.push_back(constellation.describe(satellite));
    }
    const double least = samples.empty() ? 0 : share * median_of(counts);
    for (Sample& sample : samples) {
      if (sample.count > 0 && sample.count >= least)
        constellation.samples.push_back(std::move(sample));
    }
  }
  std::stable_sort(constellation.samples.begin(), constellation.samples.end(),
                   [](const Sample& a, const Sample& b) { return a.period < b.period; });
  form_pentad_pairs(constellation);
  if (lacking.empty() && find_chains(constellation) == find_chains(monthly)) return constellation;
  log.warn("steps",
           "the fits use monthly means, not pentads: " +
               (lacking.empty() ? "too few whole pentads overlap"
                                : "pentad means or their target temperatures are lacking for " +
                                      join(lacking)));
  return std::nullopt;
}

PentadSeries ocean_series(const Model& pentads, const Parameters& parameters) {
  std::map<int, std::vector<float>> means;  // by pentad
  for (int i = 0; i < std::ssize(pentads.constellation().samples); ++i) {
    const Sample& sample = pentads.constellation().samples[i];
    Zonal kelvin;
    for (int slot = 0; slot < kSlots; ++slot) {
      kelvin[slot] = or_zero(sample.area[slot] > 0, sample.temperature[slot]);
    }
    pentads.remove_errors(parameters, i, kelvin);
    const double mean = LatitudeBand::within(50, true, false).mean(kelvin, sample.area);
    if (!std::isnan(mean)) means[sample.period].push_back(mean);
  }
  PentadSeries series;
  for (const auto& [number, unused] : means) {
    std::vector<float> window;
    for (auto at = means.lower_bound(number - 2); at != means.upper_bound(number + 2); ++at) {
      const std::vector<float>& each = at->second;
      window.push_back(std::accumulate(each.begin(), each.end(), 0.0) / each.size());
    }
    series.times.push_back(pentad_middle(number));
    series.kelvin.push_back(median_of(window));
  }
  return series;
}

}  // namespace mwcdr::merge
