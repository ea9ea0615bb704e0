// A term's basis over a constellation, reduced to the zonal means that the fits need.
#pragma once

#include "model/model_term.hpp"

namespace mwcdr::merge {

// The columns of one sample. One of the two lists is empty.
struct BasisColumns {
  // Weighted by area; 0 if the band has none.
  double mean(size_t column, const LatitudeBand& band, const Zonal& area) const;

  std::span<const double> uniform;
  std::span<const Zonal> profiles;
};

class Basis {
 public:
  Basis(const ModelTerm& term, const Constellation& constellation, int workers);

  // False where the sample lacks what the term needs. Its columns are then zero.
  bool is_known(int sample) const { return known_[sample] != 0; }
  // Over the sample's own cells.
  BasisColumns of_sample(int sample) const;
  // For a sample of the pair, over the cells that both have.
  BasisColumns in_pair(int pair, int sample) const;

 private:
  void reduce_maps(const ModelTerm& term, int workers);

  const Constellation* constellation_;
  size_t columns_;
  std::vector<int8_t> known_;
  std::vector<double> uniform_;       // by sample and column
  std::vector<Zonal> profiles_;       // likewise
  std::vector<Zonal> pair_profiles_;  // by pair, side and column; only for a basis of maps
};

}  // namespace mwcdr::merge
