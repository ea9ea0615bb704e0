// Asks a term for its basis in every sample, and takes the zonal means of maps.
#include "model/basis.hpp"

#include <cmath>
#include <mwcdr/parallel.hpp>

namespace mwcdr::merge {

double BasisColumns::mean(size_t column, const LatitudeBand& band, const Zonal& area) const {
  if (profiles.empty()) return uniform[column];
  const double mean = band.mean(profiles[column], area);
  return std::isnan(mean) ? 0 : mean;
}

Basis::Basis(const ModelTerm& term, const Constellation& constellation, int workers)
    : constellation_(&constellation),
      columns_(term.columns()),
      known_(constellation.samples.size()) {
  const bool is_uniform = term.design().basis == MWCDR_BASIS_UNIFORM;
  if (!is_uniform) profiles_.resize(known_.size() * columns_);
  if (term.design().basis == MWCDR_BASIS_MAP && constellation.has_maps) {
    reduce_maps(term, workers);
    return;
  }
  std::vector<double> values;
  for (size_t i = 0; i < known_.size(); ++i) {
    known_[i] = term.basis(constellation, constellation.samples[i], values) ? 1 : 0;
    if (is_uniform) uniform_.insert(uniform_.end(), values.begin(), values.end());
    for (size_t k = 0; k < columns_ && !is_uniform; ++k) {
      std::copy_n(&values[k * kSlots], kSlots, profiles_[i * columns_ + k].begin());
    }
  }
}

// A month at a time, so that few maps are held.
void Basis::reduce_maps(const ModelTerm& term, int workers) {
  const Constellation& constellation = *constellation_;
  struct Month {
    std::vector<int> samples, pairs;
  };
  std::vector<Month> months(constellation.months().last - constellation.months().first + 1);
  const auto month_of = [&](int sample) -> Month& {
    return months[constellation.samples[sample].month - constellation.months().first];
  };
  for (int i = 0; i < std::ssize(constellation.samples); ++i) month_of(i).samples.push_back(i);
  for (int i = 0; i < std::ssize(constellation.pairs); ++i) {
    month_of(constellation.pairs[i].first).pairs.push_back(i);
  }
  pair_profiles_.resize(2 * constellation.pairs.size() * columns_);
  parallel_for(months.size(), workers, [&](size_t month) {
    std::map<int, Map> maps;  // by sample; its columns in turn
    const auto reduce = [&](int sample, const SurfaceSplit& split, Zonal* profiles) {
      for (size_t k = 0; k < columns_; ++k) {
        profiles[k] = split.means(std::span(maps[sample]).subspan(k * kCells, kCells));
      }
    };
    std::vector<double> values;
    for (const int i : months[month].samples) {
      const Sample& sample = constellation.samples[i];
      known_[i] = term.basis(constellation, sample, values) ? 1 : 0;
      maps[i].assign(values.begin(), values.end());
      reduce(i, SurfaceSplit(sample.temperature, constellation.land), &profiles_[i * columns_]);
    }
    for (const int i : months[month].pairs) {
      const Pair& pair = constellation.pairs[i];
      const Map shared =
          difference_map(constellation.samples[pair.first], constellation.samples[pair.second]);
      const SurfaceSplit split(shared, constellation.land);
      reduce(pair.first, split, &pair_profiles_[2 * columns_ * i]);
      reduce(pair.second, split, &pair_profiles_[2 * columns_ * i + columns_]);
    }
  });
}

BasisColumns Basis::of_sample(int sample) const {
  if (profiles_.empty()) return {std::span(uniform_).subspan(sample * columns_, columns_), {}};
  return {{}, std::span(profiles_).subspan(sample * columns_, columns_)};
}

BasisColumns Basis::in_pair(int pair, int sample) const {
  if (pair_profiles_.empty()) return of_sample(sample);
  const size_t side = sample == constellation_->pairs[pair].first ? 0 : 1;
  return {{}, std::span(pair_profiles_).subspan((2 * pair + side) * columns_, columns_)};
}

}  // namespace mwcdr::merge
