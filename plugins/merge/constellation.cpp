#include "constellation.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/parallel.hpp>
#include <numeric>

namespace mwcdr::merge {
namespace {

double mean_target(const Flight& flight) {
  double sum = 0;
  double total = 0;
  for (const auto& [month, sample] : flight.months) {
    if (!sample.has_target) continue;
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
void fill_crossing_times(Flight& flight, Remarks& remarks) {
  std::map<int, double> known;
  std::vector<int> unknown;
  for (const auto& [month, sample] : flight.months) {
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
    flight.months[month].crossing_time =
        std::min_element(known.begin(), known.end(), is_nearer)->second;
  }
  remarks.warn("crossing_times",
               fmt::format("{} has no crossing time in {}; that of the nearest month is used",
                           flight.platform, format_months(unknown)));
}

void add_flight(Constellation& all, Flight& flight, const std::string& family) {
  const auto known = std::find(all.families.begin(), all.families.end(), family);
  Satellite satellite{flight.platform,
                      flight.instrument,
                      static_cast<int>(known - all.families.begin()),
                      mean_target(flight),
                      {}};
  if (known == all.families.end()) all.families.push_back(family);
  for (auto& [month, sample] : flight.months) {
    satellite.months.push_back(month);
    sample.satellite = static_cast<int>(all.satellites.size());
    all.samples.push_back(std::move(sample));
  }
  all.satellites.push_back(std::move(satellite));
}

void centre_target(Sample& sample, const Constellation& all) {
  const auto mean = static_cast<float>(all.satellites[sample.satellite].mean_target);
  for (float& kelvin : sample.target) kelvin -= mean;
  sample.target.resize(kCells);
  const SurfaceSplit split(sample.temperature, all.land);
  sample.area = split.area();
  sample.zonal_target = split.means(sample.target);
}

void form_pairs(Constellation& all, int workers) {
  const auto candidates = simultaneous(all.samples);
  std::vector<Pair> pairs(candidates.size());
  Differences observed(candidates.size());
  parallel_for(candidates.size(), workers, [&](size_t i) {
    const Sample& first = all.samples[candidates[i].first];
    const Sample& second = all.samples[candidates[i].second];
    Map difference = first.temperature;
#pragma omp simd
    for (int cell = 0; cell < kCells; ++cell) difference[cell] -= second.temperature[cell];
    const SurfaceSplit split(difference, all.land);
    pairs[i] = {candidates[i].first, candidates[i].second, split.area(), split.means(first.target),
                split.means(second.target)};
    observed[i] = split.means(difference);
  });
  for (size_t i = 0; i < pairs.size(); ++i) {
    if (pairs[i].area == Zonal{}) continue;
    all.pairs.push_back(pairs[i]);
    all.observed.push_back(observed[i]);
  }
}

// MW09 3d. Zero in rows that lack a calendar month.
std::array<Zonal, 12> scene_climatology(const Constellation& all, int family, MonthSpan base) {
  std::array<bool, 12> in_base{};
  for (const Sample& sample : all.samples) {
    if (all.family(sample) == family && base.holds(sample.month)) in_base[sample.month % 12] = true;
  }
  const bool use_base = std::count(in_base.begin(), in_base.end(), true) == 12;
  std::array<std::array<double, 12>, kRows> sums{};
  std::array<std::array<double, 12>, kRows> counts{};
  for (const Sample& sample : all.samples) {
    if (all.family(sample) != family || (use_base && !base.holds(sample.month))) continue;
    const auto means = row_means(sample.temperature, sample.temperature);
    for (int row = 0; row < kRows; ++row) {
      if (std::isnan(means[row])) continue;
      sums[row][sample.month % 12] += means[row];
      ++counts[row][sample.month % 12];
    }
  }
  std::array<Zonal, 12> scene{};
  for (int row = 0; row < kRows; ++row) {
    for (int month = 0; month < 12; ++month) sums[row][month] /= counts[row][month];
    const double annual = std::accumulate(sums[row].begin(), sums[row].end(), 0.0) / 12;
    if (std::isnan(annual)) continue;
    for (int month = 0; month < 12; ++month) {
      Zone{row, row}.fill(scene[month], sums[row][month] - annual);
    }
  }
  return scene;
}

}  // namespace

std::string Constellation::describe(int satellite) const {
  return fmt::format("{} ({})", satellites[satellite].name,
                     format_months(satellites[satellite].months));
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

Constellation assemble(std::vector<Flight> flights, Map land, bool one_family, MonthSpan base,
                       int workers, Remarks& remarks) {
  std::stable_sort(flights.begin(), flights.end(), [](const Flight& a, const Flight& b) {
    return a.months.begin()->first < b.months.begin()->first;
  });
  Constellation all;
  all.land = std::move(land);
  for (Flight& flight : flights) {
    fill_crossing_times(flight, remarks);
    add_flight(all, flight, one_family ? "all" : flight.instrument);
  }
  std::stable_sort(all.samples.begin(), all.samples.end(),
                   [](const Sample& a, const Sample& b) { return a.period < b.period; });
  parallel_for(all.samples.size(), workers, [&](size_t i) { centre_target(all.samples[i], all); });
  form_pairs(all, workers);
  for (int family = 0; family < std::ssize(all.families); ++family) {
    all.scene.push_back(scene_climatology(all, family, base));
  }
  return all;
}

}  // namespace mwcdr::merge
