// The angle table's limb curves, in the forms that fitting and correcting a grid need.
#pragma once

#include <array>
#include <cmath>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/constants.hpp>

namespace mwcdr::tables {

// The terms of the angle table, or what multiplies each of them.
using LimbTerms = std::array<double, kAngleTable.terms>;

// v, v^2, ..., with v = 1 - cos(incidence), in degrees.
inline LimbTerms limb_powers(double incidence) {
  const double v = 1 - std::cos(incidence * kRadiansPerDegree);
  return {v, v * v, v * v * v, v * v * v * v};
}

inline double limb_sum(const LimbTerms& terms, const LimbTerms& powers) {
  double sum = 0;
  for (size_t k = 0; k < terms.size(); ++k) sum += terms[k] * powers[k];
  return sum;
}

template <class Terms>
void add_terms(LimbTerms& sum, double weight, const Terms& terms) {
  for (size_t k = 0; k < sum.size(); ++k) sum[k] += weight * terms[k];
}

}  // namespace mwcdr::tables
