// Which parameters the overlaps can settle.
#pragma once

#include "equations.hpp"
#include "rules.hpp"

namespace mwcdr::merge {

struct Support {
  // By satellite.
  std::vector<int> anchor;   // the one that stands for all those that overlaps tie it to
  std::vector<bool> offset;  // it is tied to another, and offsets are wanted
  std::vector<bool> target;  // its factor is to be fitted
  std::vector<bool> scene;
  std::vector<float> fixed_target;  // NaN unless given by hand
  // By family.
  std::vector<bool> diurnal;
  std::vector<double> variance;  // of a satellite's near-global monthly mean, K^2
};

// For each satellite, the earliest of its family that a chain of overlaps leads to.
std::vector<int> find_chains(const Constellation& all);
// Says what must be left out, which throws unless the user accepts it.
Support find_support(const Constellation& all, const Rules& rules, Remarks& remarks);

}  // namespace mwcdr::merge
