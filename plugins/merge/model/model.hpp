// The error model of a constellation:
//
//   measured = true + sum over terms and their columns of  coefficient(group, slot) * basis(sample)
#pragma once

#include "model/basis.hpp"

namespace mwcdr::merge {

// The coefficients of each term, by group and column. One that holds for the whole globe has that
// value in every slot.
using Parameters = std::vector<std::vector<Zonal>>;

// Calls action(mine, theirs) for every value.
template <class Action>
void combine(Parameters& parameters, const Parameters& other, const Action& action) {
  for (size_t term = 0; term < parameters.size(); ++term) {
    for (size_t i = 0; i < parameters[term].size(); ++i) {
      for (int slot = 0; slot < kSlots; ++slot)
        action(parameters[term][i][slot], other[term][i][slot]);
    }
  }
}

class Model {
 public:
  // The terms have been prepared. The constellation must outlive the model.
  Model(const Constellation& constellation, Terms terms, int workers);

  const Constellation& constellation() const { return constellation_; }
  int term_count() const { return static_cast<int>(terms_.size()); }
  ModelTerm& term(int index) const { return *terms_[index]; }
  const Basis& basis(int term) const { return bases_[term]; }
  int group_of(int term, int sample) const {
    return terms_[term]->group_of(constellation_, constellation_.samples[sample].satellite);
  }
  // Those that move the mean differences and then the rest: the order of the published fits.
  std::vector<int> published_order() const;

  Parameters zero_parameters() const;
  // Zero, but for the values that terms hold fixed.
  Parameters fixed_parameters() const;
  // A group's columns.
  template <class Values>
  auto coefficients(Values& parameters, int term, int group) const {
    const size_t columns = terms_[term]->columns();
    return std::span(parameters[term]).subspan(group * columns, columns);
  }

  // One term's error in a sample, K.
  Zonal term_error(const Parameters& parameters, int term, int sample) const;
  // Takes all terms from a sample's zonal means.
  void remove_errors(const Parameters& parameters, int sample, Zonal& kelvin) const;
  // Writes a sample's map less all terms. Ocean and land values are blended by land fraction.
  void adjust_map(const Parameters& parameters, int sample, std::span<float> map) const;
  // What is left of the differences once all terms are removed.
  Differences residuals(const Parameters& parameters, Differences differences) const;

 private:
  Zonal zonal_error(const Parameters& parameters, int sample) const;
  void add_map_terms(const Parameters& parameters, int pair, int sample, float sign,
                     Zonal& sum) const;

  const Constellation& constellation_;
  Terms terms_;
  std::vector<Basis> bases_;
  // A basis of maps has other zonal means in each pair, so those terms are summed apart.
  std::vector<int> zonal_terms_, map_terms_;
};

}  // namespace mwcdr::merge
