// The mean differences between satellites in a band, less all that the terms can explain, as a
// bench on which to try further causes: bad months, a step or a drift.
#pragma once

#include "fit/equations.hpp"

namespace mwcdr::merge {

// An error of some samples: how much of its size each has, by sample.
using ErrorShape = std::vector<std::pair<int, double>>;

class MeanDifferences {
 public:
  // Gap fillers are left out, and the errors `allowed` are fitted too. The model must outlive this.
  MeanDifferences(const Model& model, const LatitudeBand& band,
                  std::vector<ErrorShape> allowed = {});

  // What the differences say of an error of some shape.
  struct Estimate {
    double size = kMissing;  // missing if the terms could explain that shape too
    double weight = 0;       // the inverse of its variance, for noise of 1 K

    double explained() const { return weight > 0 ? size * size * weight : 0; }  // K^2
  };
  Estimate estimate(const ErrorShape& shape) const;

  // Fits again with this error among the unknowns.
  void allow_for(const ErrorShape& shape);
  // Undoes the last call of that.
  void take_back();

  // K: of one satellite's monthly mean, in the company that this sample has. Outliers hardly move
  // it.
  double noise(int sample) const { return noise_[company_[sample]]; }
  // By how much a slow signal's variance is greater than for independent months.
  double slowness() const;

 private:
  // The shape's column of the design, by row.
  std::map<size_t, double> column_of(const ErrorShape& shape) const;
  void fit();
  void measure_noise();

  const Constellation& constellation_;
  Rows rows_;
  std::vector<double> weights_;
  std::vector<double> values_;
  std::vector<std::vector<size_t>> rows_of_;  // by sample
  std::vector<size_t> company_;  // by sample: its family, or one more if it flies with another
  std::shared_ptr<const Matrix> terms_;
  std::vector<double> priors_;  // by column of the terms; infinite for none
  std::vector<ErrorShape> allowed_;

  std::shared_ptr<const Matrix> design_;
  std::optional<LeastSquares> solver_;
  std::vector<double> residuals_;
  std::vector<double> noise_;  // by company
};

// The standard deviation of values about zero, from their median size. Few values are eked out
// with `usual`, and `fitted` of them count as used up by a fit.
double robust_spread(std::vector<double> values, double fitted, double usual);

}  // namespace mwcdr::merge
