// The three kinds of fit that a term can ask for, and what they share. Each is linear, so once set
// up it can be repeated cheaply on other differences.
#pragma once

#include "fit/solving.hpp"

namespace mwcdr::merge {

// Adds to the parameters what it finds in the differences that they leave.
using Fit = std::function<void(const Differences& residuals, Parameters& parameters)>;

// In each, `residuals` serve to measure the noise, against which the priors are weighed.

// Global coefficients of several terms at once, from mean differences in the first one's region.
// A term among them that is fitted by bands gets one value for each surface of that region.
Fit mean_fit(const Problem& problem, const std::vector<int>& terms, const Differences& residuals);
// Zonal profiles of terms that have the same bands, each row from the mean differences in its band.
Fit band_fit(const Problem& problem, const std::vector<int>& terms, const Differences& residuals);
// Global coefficients, from how the differences vary with latitude and surface.
Fit pattern_fit(const Problem& problem, int term, const Differences& residuals);

inline constexpr double kUnknownVariance = 1;  // K^2: leaves the answer to the priors

// For each band of a fit, the variance of an equation of weight 1 in K^2; never NaN or zero.
std::vector<double> fit_variances(const LeastSquares& fit, const Rows& rows,
                                  std::span<const double> values);
// The weight of the equation "coefficient = 0", beside equations of this variance.
double prior_weight(const TermDesign& design, size_t column, int surface, double variance);
// Gives a relative term the solution of least norm, or its zero at a reference.
void fix_relative_level(const Problem& problem, int term, Parameters& parameters);

}  // namespace mwcdr::merge
