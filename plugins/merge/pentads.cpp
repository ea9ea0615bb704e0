#include "pentads.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

#include "support.hpp"

namespace mwcdr::merge {
namespace {

constexpr int kPentadsPerYear = 73;

double pentad_middle(int number) {
  const int year = number / kPentadsPerYear;
  const int pentad = number % kPentadsPerYear;
  // From March on, count back from the year's end, which steps over any 29 February.
  return pentad < 12 ? time_of(year, 1, 1) + (5 * pentad + 2.5) * kSecondsPerDay
                     : time_of(year + 1, 1, 1) - (365 - 5 * pentad - 2.5) * kSecondsPerDay;
}

// Joins the shares of each pentad that lie in two months.
std::map<int, PentadSums> whole_pentads(const Constellation& monthly, int satellite) {
  std::map<int, PentadSums> pentads;
  for (const Sample& sample : monthly.samples) {
    if (sample.satellite != satellite) continue;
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

// Its `temperature` holds zonal means rather than cells.
Sample pentad_sample(const PentadSums& sums, const Zonal& full_area, double mean_target) {
  Sample sample;
  sample.period = sums.number;
  sample.month = month_of(pentad_middle(sums.number));
  sample.count = std::accumulate(sums.count.begin(), sums.count.end(), 0.0);
  sample.has_target = true;
  sample.temperature.resize(kSlots);
  for (int slot = 0; slot < kSlots; ++slot) {
    if (sums.count[slot] == 0) continue;
    sample.area[slot] = full_area[slot];
    sample.temperature[slot] = sums.temperature[slot] / sums.count[slot];
    sample.zonal_target[slot] = sums.target[slot] / sums.count[slot] - mean_target;
    sample.has_target = sample.has_target && !std::isnan(sample.zonal_target[slot]);
  }
  if (!sample.has_target) sample.zonal_target = {};
  return sample;
}

void form_pentad_pairs(Constellation& all) {
  for (const auto& [i, j] : simultaneous(all.samples)) {
    const Sample& first = all.samples[i];
    const Sample& second = all.samples[j];
    Pair pair{i, j, {}, first.zonal_target, second.zonal_target};
    Zonal difference{};
    for (int slot = 0; slot < kSlots; ++slot) {
      pair.area[slot] = std::min(first.area[slot], second.area[slot]);
      if (pair.area[slot] > 0)
        difference[slot] = first.temperature[slot] - second.temperature[slot];
    }
    if (pair.area == Zonal{}) continue;
    all.pairs.push_back(pair);
    all.observed.push_back(difference);
  }
}

template <class T>
T median_of(std::vector<T> values) {
  std::sort(values.begin(), values.end());
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

}  // namespace

std::optional<Constellation> by_pentads(const Constellation& monthly, double share,
                                        Remarks& remarks) {
  Zonal full_area{};
  for (int cell = 0; cell < kCells; ++cell) {
    const int row = cell / kColumns;
    full_area[slot_of(monthly.land[cell] < 0.5F ? kOcean : kLand, row)] += cell_area(row);
  }
  Constellation all{monthly.families, monthly.satellites, {}, {}, {}, monthly.land, monthly.scene};
  Names lacking;
  for (int satellite = 0; satellite < std::ssize(all.satellites); ++satellite) {
    std::vector<Sample> samples;
    std::vector<double> counts;
    for (const auto& [number, sums] : whole_pentads(monthly, satellite)) {
      samples.push_back(pentad_sample(sums, full_area, all.satellites[satellite].mean_target));
      samples.back().satellite = satellite;
      counts.push_back(samples.back().count);
    }
    const bool needs_target = !std::isnan(all.satellites[satellite].mean_target);
    if (std::none_of(samples.begin(), samples.end(),
                     [&](const Sample& sample) { return sample.has_target || !needs_target; })) {
      lacking.push_back(all.describe(satellite));
    }
    const double least = samples.empty() ? 0 : share * median_of(counts);
    for (Sample& sample : samples) {
      if (sample.count > 0 && sample.count >= least) all.samples.push_back(std::move(sample));
    }
  }
  std::stable_sort(all.samples.begin(), all.samples.end(),
                   [](const Sample& a, const Sample& b) { return a.period < b.period; });
  form_pentad_pairs(all);
  if (lacking.empty() && find_chains(all) == find_chains(monthly)) return all;
  remarks.warn("steps",
               "the fits use monthly means, not pentads: " +
                   (lacking.empty() ? "too few whole pentads overlap"
                                    : "pentad means or their target temperatures are lacking for " +
                                          join(lacking)));
  return std::nullopt;
}

PentadSeries ocean_series(const Constellation& pentads, const Parameters& parameters) {
  std::map<int, std::vector<float>> means;  // by pentad
  for (const Sample& sample : pentads.samples) {
    Zonal kelvin = zonal_error(pentads, parameters, sample);
    for (int slot = 0; slot < kSlots; ++slot) {
      kelvin[slot] = sample.temperature[slot] - kelvin[slot] -
                     parameters.target[sample.satellite] * sample.zonal_target[slot];
    }
    const double mean = Zone::within(50, true, false).mean(kelvin, sample.area);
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
