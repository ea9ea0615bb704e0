// Sums the terms of the error model, for zonal means, maps and pairs.
#include "model/model.hpp"

#include <mwcdr/parallel.hpp>
#include <numeric>

namespace mwcdr::merge {
namespace {

// sum += sign * (coefficients . basis)
MWCDR_VECTORISED void add_term(std::span<const Zonal> coefficients, const BasisColumns& basis,
                               float sign, Zonal& sum) {
  for (size_t k = 0; k < basis.profiles.size(); ++k) {
#pragma omp simd
    for (int i = 0; i < kSlots; ++i) sum[i] += sign * coefficients[k][i] * basis.profiles[k][i];
  }
  const auto factor = [&](size_t k) { return sign * static_cast<float>(basis.uniform[k]); };
  size_t k = 0;
  for (; k + 3 <= basis.uniform.size(); k += 3) {  // fewer passes for a long list of harmonics
    const float x = factor(k), y = factor(k + 1), z = factor(k + 2);
#pragma omp simd
    for (int i = 0; i < kSlots; ++i) {
      sum[i] += x * coefficients[k][i] + y * coefficients[k + 1][i] + z * coefficients[k + 2][i];
    }
  }
  for (; k < basis.uniform.size(); ++k) {
    const float x = factor(k);
#pragma omp simd
    for (int i = 0; i < kSlots; ++i) sum[i] += x * coefficients[k][i];
  }
}

MWCDR_VECTORISED void subtract(const Zonal& values, Zonal& from) {
#pragma omp simd
  for (int i = 0; i < kSlots; ++i) from[i] -= values[i];
}

}  // namespace

Model::Model(const Constellation& constellation, Terms terms, int workers)
    : constellation_(constellation), terms_(std::move(terms)) {
  for (int i = 0; i < term_count(); ++i) {
    bases_.emplace_back(*terms_[i], constellation, workers);
    (terms_[i]->design().basis == MWCDR_BASIS_MAP ? map_terms_ : zonal_terms_).push_back(i);
  }
  std::stable_partition(zonal_terms_.begin(), zonal_terms_.end(),
                        [&](int i) { return !terms_[i]->moves_means(); });
}

std::vector<int> Model::published_order() const {
  std::vector<int> order(terms_.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(),
                        [&](int i) { return terms_[i]->moves_means(); });
  return order;
}

Parameters Model::zero_parameters() const {
  Parameters parameters;
  for (const auto& term : terms_) {
    parameters.emplace_back(term->groups(constellation_) * term->columns());
  }
  return parameters;
}

Parameters Model::fixed_parameters() const {
  Parameters parameters = zero_parameters();
  for (int term = 0; term < term_count(); ++term) {
    for (const auto& [group, values] : terms_[term]->fixed()) {
      const std::span<Zonal> own = coefficients(parameters, term, group);
      for (size_t k = 0; k < own.size(); ++k) own[k].fill(static_cast<float>(values[k]));
    }
  }
  return parameters;
}

Zonal Model::term_error(const Parameters& parameters, int term, int sample) const {
  Zonal error{};
  add_term(coefficients(parameters, term, group_of(term, sample)), bases_[term].of_sample(sample),
           1, error);
  return error;
}

Zonal Model::zonal_error(const Parameters& parameters, int sample) const {
  Zonal error{};
  for (const int term : zonal_terms_) {
    add_term(coefficients(parameters, term, group_of(term, sample)), bases_[term].of_sample(sample),
             1, error);
  }
  return error;
}

void Model::remove_errors(const Parameters& parameters, int sample, Zonal& kelvin) const {
  subtract(zonal_error(parameters, sample), kelvin);
  for (const int term : map_terms_) subtract(term_error(parameters, term, sample), kelvin);
}

void Model::adjust_map(const Parameters& parameters, int index, std::span<float> map) const {
  const Sample& sample = constellation_.samples[index];
  std::ranges::fill(map, 0);
  std::vector<double> basis;
  for (const int term : map_terms_) {
    if (!terms_[term]->basis(constellation_, sample, basis)) continue;
    const double* column = basis.data();
    for (const Zonal& profile : coefficients(parameters, term, group_of(term, index))) {
      Map factor(kCells);
      add_blended(factor, profile, 1, constellation_.land);
#pragma omp simd
      for (int cell = 0; cell < kCells; ++cell) {
        map[cell] -= factor[cell] * static_cast<float>(column[cell]);
      }
      column += kCells;
    }
  }
  add_blended(map, zonal_error(parameters, index), -1, constellation_.land);
#pragma omp simd
  for (int cell = 0; cell < kCells; ++cell) map[cell] += sample.temperature[cell];
}

void Model::add_map_terms(const Parameters& parameters, int pair, int sample, float sign,
                          Zonal& sum) const {
  for (const int term : map_terms_) {
    add_term(coefficients(parameters, term, group_of(term, sample)),
             bases_[term].in_pair(pair, sample), sign, sum);
  }
}

Differences Model::residuals(const Parameters& parameters, Differences differences) const {
  std::vector<Zonal> errors(constellation_.satellites.size());  // of each one's latest sample
  std::vector<int> latest(constellation_.satellites.size(), -1);
  const auto error_of = [&](int sample) -> const Zonal& {
    const int satellite = constellation_.samples[sample].satellite;
    if (std::exchange(latest[satellite], sample) != sample) {
      errors[satellite] = zonal_error(parameters, sample);
    }
    return errors[satellite];
  };
  for (int i = 0; i < std::ssize(differences); ++i) {
    const Pair& pair = constellation_.pairs[i];
    Zonal modelled = error_of(pair.first);
    add_map_terms(parameters, i, pair.first, 1, modelled);
    subtract(error_of(pair.second), modelled);
    add_map_terms(parameters, i, pair.second, -1, modelled);
    subtract(modelled, differences[i]);
  }
  return differences;
}

}  // namespace mwcdr::merge
