#include "noise.hpp"

#include <cmath>
#include <numeric>

namespace mwcdr::merge {
namespace {

constexpr double kLeastFreedom = 3;

// What smoothing leaves of the offsets is the same each month, and so is not noise.
void remove_lasting_pattern(const Constellation& all, const std::vector<int>& pairs,
                            Differences& left) {
  std::map<std::pair<int, int>, std::vector<int>> couples;
  for (const int i : pairs) {
    couples[{all.first_satellite(all.pairs[i]), all.second_satellite(all.pairs[i])}].push_back(i);
  }
  for (const auto& [satellites, months] : couples) {
    Zonal sum{};
    Zonal area{};
    for (const int i : months) {
      for (int slot = 0; slot < kSlots; ++slot) {
        sum[slot] += all.pairs[i].area[slot] * left[i][slot];
        area[slot] += all.pairs[i].area[slot];
      }
    }
    for (int slot = 0; slot < kSlots; ++slot) sum[slot] /= area[slot] > 0 ? area[slot] : 1;
    const double global = kGlobe.mean(sum, area);
    for (const int i : months) {
      for (int slot = 0; slot < kSlots; ++slot) {
        left[i][slot] = all.pairs[i].area[slot] > 0 ? left[i][slot] - sum[slot] + global : 0;
      }
    }
  }
}

}  // namespace

NoiseModel::NoiseModel(const Constellation& all, const Support& support, const Parameters& fitted)
    : all_(all) {
  Differences left = residuals(all, fitted, all.observed);
  for (int family = 0; family < std::ssize(all.families); ++family) {
    pools_.push_back(gather(family, support, left));
  }
  const Pool largest = *std::max_element(
      pools_.begin(), pools_.end(),
      [](const Pool& a, const Pool& b) { return a.patterns.size() < b.patterns.size(); });
  for (Pool& pool : pools_) {
    if (pool.patterns.empty()) pool = largest;
  }
}

NoiseModel::Pool NoiseModel::gather(int family, const Support& support, Differences& left) const {
  const Rows rows = correlated_rows(
      all_, [&](const Pair& pair) { return all_.family(pair) == family; }, support.variance);
  const double differences = std::accumulate(rows.freedom.begin(), rows.freedom.end(), 0.0);
  double freedom = differences - (support.diurnal[family] ? kDiurnalTerms : 0);
  for (int i = 0; i < std::ssize(all_.satellites); ++i) {
    if (all_.satellites[i].family != family) continue;
    freedom -= (support.target[i] ? 1 : 0) + (support.anchor[i] != i ? 1 : 0);
  }
  if (freedom < kLeastFreedom) return {};

  remove_lasting_pattern(all_, rows.pairs, left);
  Pool pool;
  pool.persistence = persistence(all_, rows.pairs, zone_means(all_, rows, {kGlobe}, left));
  const auto scale = static_cast<float>(std::sqrt(differences / freedom / 2));
  for (const int i : rows.pairs) {
    for (float& value : pool.patterns.emplace_back(left[i])) value *= scale;
  }
  return pool;
}

std::vector<Zonal> NoiseModel::draw(std::mt19937_64& random) const {
  std::vector<Zonal> noise(all_.samples.size());
  std::vector<const Zonal*> latest(all_.satellites.size());
  for (size_t i = 0; i < noise.size(); ++i) {
    const Sample& sample = all_.samples[i];
    const Pool& pool = pools_[all_.family(sample)];
    const Zonal& pattern = pool.patterns[random() % pool.patterns.size()];
    const Zonal* before = std::exchange(latest[sample.satellite], &noise[i]);
    const float kept = before != nullptr ? pool.persistence : 0;
    const float fresh = std::sqrt(1 - kept * kept) * (random() % 2 == 0 ? 1.0F : -1.0F);
    const Zonal& old = before != nullptr ? *before : pattern;
    Zonal& now = noise[i];
#pragma omp simd
    for (int slot = 0; slot < kSlots; ++slot) now[slot] = kept * old[slot] + fresh * pattern[slot];
  }
  return noise;
}

}  // namespace mwcdr::merge
