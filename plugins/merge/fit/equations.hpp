// Least-squares equations for the differences between satellites: one for each pair and band.
#pragma once

#include <mwcdr/least_squares.hpp>

#include "model/model.hpp"

namespace mwcdr::merge {

// The pairs that enter a fit.
struct Rows {
  std::vector<int> pairs;
  std::vector<double> weights;
  std::vector<double> freedom;  // each pair's share of the independent differences
};

using PairFilter = std::function<bool(const Pair&)>;

// All pairs alike, as published.
Rows independent_rows(const Constellation& constellation, const PairFilter& wanted);
// Three satellites make three pairs but only two independent differences. Weighting each pair by
// w1 w2 / (sum of w in its period) is exactly generalised least squares for such errors. A
// satellite's w is its month's weight over its family's variance.
Rows correlated_rows(const Constellation& constellation, const PairFilter& wanted,
                     const std::vector<double>& family_variance);

// The mean difference of each row's pair in each band, band by band; 0 where it has no area.
std::vector<double> band_means(const Constellation& constellation, const Rows& rows,
                               const std::vector<LatitudeBand>& bands,
                               const Differences& differences);
// Each row's weight, reduced where its pair covers less of the band than the best one does.
std::vector<double> band_weights(const Constellation& constellation, const Rows& rows,
                                 const LatitudeBand& band);

// What is to be fitted. An empty list means none.
struct Unknowns {
  std::map<int, std::vector<bool>> terms{};  // by term and group
  // These are allowed for, and then dropped.
  std::vector<bool> offset{};  // by satellite
  std::vector<bool> drift{};   // by satellite; K/decade
};

// A term that is fitted by bands has unknowns in each band; any other, one set for all. Pairs from
// two families get the join's annual harmonics as further unknowns.
class Equations {
 public:
  static constexpr int kNone = -1;

  Equations(const Model& model, const Rows& rows, const std::vector<LatitudeBand>& bands,
            const Unknowns& unknowns);

  const std::shared_ptr<const Matrix>& design() const { return design_; }
  // Columns, or kNone. For a term, the first of its own.
  int column(int term, int group, int band = 0) const;
  int offset(int satellite, int band = 0) const { return in_band(offset_[satellite], band); }
  int drift(int satellite, int band = 0) const { return in_band(drift_[satellite], band); }

 private:
  int in_band(int column, int band) const {
    return column < shared_ ? column : column + band * block_;
  }
  void add_side(std::span<double> row, const Model& model, int pair, int sample, int band,
                const LatitudeBand& extent) const;

  std::map<int, std::vector<int>> terms_;
  std::vector<int> offset_, drift_, seasons_;
  int shared_ = 0;  // columns that all bands share; they come first
  int block_ = 0;   // columns that each band has to itself
  std::shared_ptr<const Matrix> design_;
};

// The variance of an equation of weight 1 in each band, in K^2; NaN if the fit leaves no freedom.
std::vector<double> residual_variances(const LeastSquares& fit, const Rows& rows,
                                       std::span<const double> values);
// The correlation of a pair's value with that of its next month, from 0 to 0.9.
double persistence(const Constellation& constellation, const std::vector<int>& pairs,
                   std::span<const double> values);

}  // namespace mwcdr::merge
