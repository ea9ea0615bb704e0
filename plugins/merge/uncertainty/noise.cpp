// Gathers the residuals of each family as patterns of noise, and draws from them.
#include "uncertainty/noise.hpp"

#include <cmath>
#include <numeric>

namespace mwcdr::merge {
namespace {

constexpr double kLeastFreedom = 3;

// What smoothing leaves of the offsets is the same each month, and so is not noise.
void remove_lasting_pattern(const Constellation& constellation, const std::vector<int>& pairs,
                            Differences& residuals) {
  std::map<std::pair<int, int>, std::vector<int>> couples;
  for (const int i : pairs) {
    couples[{constellation.first_satellite(constellation.pairs[i]),
             constellation.second_satellite(constellation.pairs[i])}]
        .push_back(i);
  }
  for (const auto& [satellites, months] : couples) {
    Zonal sum{};
    Zonal area{};
    for (const int i : months) {
      for (int slot = 0; slot < kSlots; ++slot) {
        sum[slot] += constellation.pairs[i].area[slot] * residuals[i][slot];
        area[slot] += constellation.pairs[i].area[slot];
      }
    }
    for (int slot = 0; slot < kSlots; ++slot) sum[slot] /= area[slot] > 0 ? area[slot] : 1;
    const double global = kGlobe.mean(sum, area);
    for (const int i : months) {
      for (int slot = 0; slot < kSlots; ++slot) {
        residuals[i][slot] =
            constellation.pairs[i].area[slot] > 0 ? residuals[i][slot] - sum[slot] + global : 0;
      }
    }
  }
}

// Those that a fit of the family's mean differences has.
double count_unknowns(const Problem& problem, int family) {
  const Model& model = problem.model;
  const std::vector<Satellite>& satellites = model.constellation().satellites;
  size_t count = 0;
  for (int i = 0; i < std::ssize(satellites); ++i) {
    if (satellites[i].family == family && problem.support.anchor[i] != i) ++count;
  }
  for (int index = 0; index < model.term_count(); ++index) {
    const ModelTerm& term = model.term(index);
    const std::vector<bool> unknown = problem.unknown_groups(index);
    for (const int group : groups_in_family(model, index, family)) {
      if (term.moves_means() && unknown[group]) count += term.columns();
    }
  }
  return static_cast<double>(count);
}

}  // namespace

NoiseModel::NoiseModel(const Problem& problem, const Parameters& fitted)
    : constellation_(problem.model.constellation()) {
  Differences residuals = problem.model.residuals(fitted, constellation_.observed);
  for (int family = 0; family < std::ssize(constellation_.families); ++family) {
    pools_.push_back(gather(family, problem, residuals));
  }
  const Pool largest = *std::max_element(
      pools_.begin(), pools_.end(),
      [](const Pool& a, const Pool& b) { return a.patterns.size() < b.patterns.size(); });
  for (Pool& pool : pools_) {
    if (pool.patterns.empty()) pool = largest;
  }
}

NoiseModel::Pool NoiseModel::gather(int family, const Problem& problem,
                                    Differences& residuals) const {
  const Rows rows = correlated_rows(
      constellation_, [&](const Pair& pair) { return constellation_.family(pair) == family; },
      problem.support.variance);
  const double differences = std::accumulate(rows.freedom.begin(), rows.freedom.end(), 0.0);
  const double freedom = differences - count_unknowns(problem, family);
  if (freedom < kLeastFreedom) return {};

  remove_lasting_pattern(constellation_, rows.pairs, residuals);
  Pool pool;
  pool.persistence = persistence(constellation_, rows.pairs,
                                 band_means(constellation_, rows, {kGlobe}, residuals));
  for (const int i : rows.pairs) {
    const Pair& pair = constellation_.pairs[i];
    const double variances = 1 / constellation_.samples[pair.first].weight +
                             1 / constellation_.samples[pair.second].weight;
    const auto scale = static_cast<float>(std::sqrt(differences / freedom / variances));
    for (float& value : pool.patterns.emplace_back(residuals[i])) value *= scale;
  }
  return pool;
}

std::vector<Zonal> NoiseModel::draw(std::mt19937_64& random) const {
  std::vector<Zonal> noise(constellation_.samples.size());
  std::vector<const Zonal*> latest(constellation_.satellites.size());
  for (size_t i = 0; i < noise.size(); ++i) {
    const Sample& sample = constellation_.samples[i];
    const Pool& pool = pools_[constellation_.family(sample)];
    const Zonal& pattern = pool.patterns[random() % pool.patterns.size()];
    const Zonal* before = std::exchange(latest[sample.satellite], &noise[i]);
    const float kept = before != nullptr ? pool.persistence : 0;
    const float fresh = std::sqrt(1 - kept * kept) * (random() % 2 == 0 ? 1.0F : -1.0F);
    const Zonal& old = before != nullptr ? *before : pattern;
    Zonal& now = noise[i];
#pragma omp simd
    for (int slot = 0; slot < kSlots; ++slot) now[slot] = kept * old[slot] + fresh * pattern[slot];
  }
  for (size_t i = 0; i < noise.size(); ++i) {
    const double weight = constellation_.samples[i].weight;
    for (int slot = 0; slot < kSlots && weight < 1; ++slot) noise[i][slot] /= std::sqrt(weight);
  }
  return noise;
}

}  // namespace mwcdr::merge
