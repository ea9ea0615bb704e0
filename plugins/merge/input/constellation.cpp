// Puts the satellites in order, and forms the differences of those that fly at once.
#include "input/constellation.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/median.hpp>
#include <mwcdr/parallel.hpp>
#include <numeric>

namespace mwcdr::merge {
namespace {

double mean_target(const SatelliteSeries& series) {
  double sum = 0;
  double total = 0;
  for (const auto& [month, sample] : series.months) {
    if (sample.target.empty()) continue;
    const auto means = row_means(sample.target, sample.temperature);
    for (int row = 0; row < kRows; ++row) {
      if (std::isnan(means[row])) continue;
      sum += cell_area(row) * means[row];
      total += cell_area(row);
    }
  }
  return sum / total;
}

// The orbit drifts by minutes a month, so the nearest month can stand in.
void fill_crossing_times(SatelliteSeries& series, MergeLog& log) {
  std::map<int, double> known;
  std::vector<int> unknown;
  for (const auto& [month, sample] : series.months) {
    if (std::isfinite(sample.crossing_time)) {
      known[month] = sample.crossing_time;
    } else {
      unknown.push_back(month);
    }
  }
  if (known.empty() || unknown.empty()) return;
  for (const int month : unknown) {
    const auto is_nearer = [&](const auto& a, const auto& b) {
      return std::abs(a.first - month) < std::abs(b.first - month);
    };
    series.months[month].crossing_time =
        std::min_element(known.begin(), known.end(), is_nearer)->second;
  }
  log.warn("crossing_times",
           fmt::format("{} has no crossing time in {}; that of the nearest month is used",
                       series.platform, format_months(unknown)));
}

// Its noise is greater, and so is what is left of the weather of the days that it lacks.
double weight_of(double share_of_usual_count) {
  constexpr double kWhole = 0.85;  // February has 0.9
  return share_of_usual_count < kWhole ? share_of_usual_count * share_of_usual_count : 1;
}

void add_satellite(Constellation& constellation, SatelliteSeries& series,
                   const std::string& family) {
  const auto known =
      std::find(constellation.families.begin(), constellation.families.end(), family);
  Satellite satellite{series.platform, series.instrument,
                      static_cast<int>(known - constellation.families.begin()), mean_target(series),
                      series.channels};
  if (known == constellation.families.end()) constellation.families.push_back(family);
  const double usual = series.usual_count();
  for (auto& [month, sample] : series.months) {
    satellite.months.push_back(month);
    sample.weight = weight_of(sample.count / usual);
    sample.parts = {};
    sample.satellite = static_cast<int>(constellation.satellites.size());
    constellation.samples.push_back(std::move(sample));
  }
  constellation.satellites.push_back(std::move(satellite));
}

void centre_target(Sample& sample, const Constellation& constellation) {
  const auto mean = static_cast<float>(constellation.satellites[sample.satellite].mean_target);
  for (float& kelvin : sample.target) kelvin -= mean;
  sample.area = SurfaceSplit(sample.temperature, constellation.land).area();
}

void form_pairs(Constellation& constellation, int workers) {
  auto candidates = simultaneous(constellation.samples);
  std::erase_if(candidates, [&](std::pair<int, int> pair) {
    return !constellation.samples[pair.first].compared ||
           !constellation.samples[pair.second].compared;
  });
  std::vector<Pair> pairs(candidates.size());
  Differences observed(candidates.size());
  parallel_for(candidates.size(), workers, [&](size_t i) {
    const auto [first, second] = candidates[i];
    const Map difference =
        difference_map(constellation.samples[first], constellation.samples[second]);
    const SurfaceSplit split(difference, constellation.land);
    pairs[i] = {first, second, split.area()};
    observed[i] = split.means(difference);
  });
  for (size_t i = 0; i < pairs.size(); ++i) {
    if (pairs[i].area == Zonal{}) continue;
    constellation.pairs.push_back(pairs[i]);
    constellation.observed.push_back(observed[i]);
  }
}

void note_overlaps(Constellation& constellation) {
  for (const Pair& pair : constellation.pairs) {
    if (constellation.family(pair) < 0) continue;
    for (const int i :
         {constellation.first_satellite(pair), constellation.second_satellite(pair)}) {
      std::vector<int>& months = constellation.satellites[i].overlap_months;
      if (months.empty() || months.back() != constellation.month(pair)) {
        months.push_back(constellation.month(pair));
      }
    }
  }
  const std::vector<int> chains = find_chains(constellation);
  for (size_t i = 0; i < chains.size(); ++i) constellation.satellites[i].chain = chains[i];
}

}  // namespace

double SatelliteSeries::usual_count() const {
  std::vector<double> counts;
  counts.reserve(months.size());
  for (const auto& [month, sample] : months) counts.push_back(sample.count);
  return upper_median_or(std::move(counts), 0);
}

bool SatelliteSeries::overlaps(const SatelliteSeries& other) const {
  return std::ranges::any_of(months,
                             [&](const auto& entry) { return other.months.contains(entry.first); });
}

std::string Constellation::describe(int satellite) const {
  return fmt::format("{} ({})", satellites[satellite].name,
                     format_months(satellites[satellite].months));
}

Map difference_map(const Sample& first, const Sample& second) {
  Map difference = first.temperature;
#pragma omp simd
  for (int cell = 0; cell < kCells; ++cell) difference[cell] -= second.temperature[cell];
  return difference;
}

std::vector<int> find_chains(const Constellation& constellation) {
  std::vector<int> chain(constellation.satellites.size());
  std::iota(chain.begin(), chain.end(), 0);
  for (const Pair& pair : constellation.pairs) {
    if (constellation.family(pair) < 0) continue;
    const int first = chain[constellation.first_satellite(pair)];
    const int second = chain[constellation.second_satellite(pair)];
    std::replace(chain.begin(), chain.end(), int{std::max(first, second)}, std::min(first, second));
  }
  return chain;
}

std::vector<std::pair<int, int>> simultaneous(const std::vector<Sample>& samples) {
  std::vector<std::pair<int, int>> pairs;
  for (int i = 0; i < std::ssize(samples); ++i) {
    for (int j = i + 1; j < std::ssize(samples) && samples[j].period == samples[i].period; ++j) {
      pairs.emplace_back(i, j);
    }
  }
  return pairs;
}

Constellation assemble(std::vector<SatelliteSeries> satellites, Map land, bool one_family,
                       int workers, MergeLog& log) {
  std::stable_sort(satellites.begin(), satellites.end(),
                   [](const SatelliteSeries& a, const SatelliteSeries& b) {
                     return std::pair(a.fills_gaps, a.months.begin()->first) <
                            std::pair(b.fills_gaps, b.months.begin()->first);
                   });
  Constellation constellation;
  constellation.land = std::move(land);
  for (SatelliteSeries& series : satellites) {
    fill_crossing_times(series, log);
    const std::string family = one_family ? "all" : series.instrument;
    add_satellite(constellation, series, series.fills_gaps ? series.platform : family);
    constellation.gap_fillers += series.fills_gaps ? 1 : 0;
  }
  std::stable_sort(constellation.samples.begin(), constellation.samples.end(),
                   [](const Sample& a, const Sample& b) { return a.period < b.period; });
  parallel_for(constellation.samples.size(), workers,
               [&](size_t i) { centre_target(constellation.samples[i], constellation); });
  form_pairs(constellation, workers);
  note_overlaps(constellation);
  return constellation;
}

void pair_again(Constellation& constellation, const std::set<int>& dropped, int workers) {
  for (auto i = dropped.rbegin(); i != dropped.rend(); ++i) {
    const auto sample = constellation.samples.begin() + *i;
    std::erase(constellation.satellites[sample->satellite].months, sample->month);
    constellation.samples.erase(sample);
  }
  constellation.pairs.clear();
  constellation.observed.clear();
  for (Satellite& satellite : constellation.satellites) satellite.overlap_months.clear();
  form_pairs(constellation, workers);
  note_overlaps(constellation);
}

}  // namespace mwcdr::merge
