// The pentad series of Schabel et al. 2002.
#pragma once

#include <optional>

#include "model/model.hpp"

namespace mwcdr::merge {

// Of a pentad with this number: year * 73 + pentad of the year, from 0.
Period pentad_period(int number);

// The same satellites with a sample for each pentad that has `share` of their median count.
// None, with a warning, if the pentads do not tie together all that the months do.
std::optional<Constellation> by_pentads(const Constellation& monthly, double share, MergeLog& log);

struct PentadSeries {
  std::vector<double> times;  // of each pentad's middle
  std::vector<float> kelvin;
};

// The merged ocean mean over 50S-50N, through a median filter of five pentads.
PentadSeries ocean_series(const Model& pentads, const Parameters& parameters);

}  // namespace mwcdr::merge
