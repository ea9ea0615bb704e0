// Least-squares equations for the differences between satellites: one for each pair and zone.
#pragma once

#include <mwcdr/least_squares.hpp>

#include "parameters.hpp"

namespace mwcdr::merge {

// The pairs that enter a fit.
struct Rows {
  std::vector<int> pairs;
  std::vector<double> weights;
  std::vector<double> freedom;  // each pair's share of the independent differences
};

using PairFilter = std::function<bool(const Pair&)>;

// All pairs alike, as published.
Rows independent_rows(const Constellation& all, const PairFilter& wanted);
// Three satellites make three pairs but only two independent differences. Weighting each pair by
// w1 w2 / (sum of w in its period) is exactly generalised least squares for such errors. A
// satellite's w is the inverse of its family's variance.
Rows correlated_rows(const Constellation& all, const PairFilter& wanted,
                     const std::vector<double>& family_variance);

// The mean difference of each row's pair in each zone, zone by zone; 0 where it has no area.
std::vector<double> zone_means(const Constellation& all, const Rows& rows,
                               const std::vector<Zone>& zones, const Differences& differences);
// Each row's weight, reduced where its pair covers less of the zone than the best one does.
std::vector<double> zone_weights(const Constellation& all, const Rows& rows, const Zone& zone);

// What is to be fitted. An empty list means none.
struct Unknowns {
  std::vector<bool> offset{};   // by satellite
  std::vector<bool> target{};   // by satellite; shared by all zones
  std::vector<bool> drift{};    // by satellite; K/decade
  std::vector<bool> diurnal{};  // by family
};

// Pairs from two families get the join's annual harmonics as further unknowns.
class Equations {
 public:
  static constexpr int kNone = -1;

  Equations(const Constellation& all, const Rows& rows, const std::vector<Zone>& zones,
            const Unknowns& unknowns);

  const std::shared_ptr<const Matrix>& design() const { return design_; }
  // Columns, or kNone.
  int target(int satellite) const { return target_[satellite]; }
  int offset(int satellite, int zone = 0) const { return in_zone(offset_[satellite], zone); }
  int drift(int satellite, int zone = 0) const { return in_zone(drift_[satellite], zone); }
  // The first of kDiurnalTerms.
  int diurnal(int family, int zone = 0) const { return in_zone(diurnal_[family], zone); }

 private:
  int in_zone(int column, int zone) const {
    return column == kNone ? kNone : column + zone * block_;
  }
  void add_side(Matrix& design, size_t row, int zone, const Constellation& all, const Pair& pair,
                const Sample& sample, double sign) const;

  std::vector<int> target_, offset_, drift_, diurnal_, seasons_;
  int block_ = 0;  // columns that each zone has to itself
  std::shared_ptr<const Matrix> design_;
};

// The variance of an equation of weight 1 in each zone, in K^2; NaN if the fit leaves no freedom.
std::vector<double> residual_variances(const LeastSquares& fit, const Rows& rows,
                                       std::span<const double> values);
// The correlation of a pair's value with that of its next month, from 0 to 0.9.
double persistence(const Constellation& all, const std::vector<int>& pairs,
                   std::span<const double> values);

}  // namespace mwcdr::merge
