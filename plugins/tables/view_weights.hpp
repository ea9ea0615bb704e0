// Half-scan weights that make one instrument match another's layer: Mears and Wentz 2009, 2b.
#pragma once

#include <span>
#include <vector>

namespace mwcdr::tables {

// One zonal monthly mean.
struct ViewEquation {
  double area;
  double wanted;              // the reference's layer, K
  std::vector<double> views;  // from the edge inward, left and right averaged, K
};

struct ViewWeights {
  std::vector<double> weights;  // they sum to 1, so that the layer's trend is not scaled
  double rms;                   // of the mismatch, K
};

// `smoothness` is in K: a difference of 1 between neighbouring weights costs as much as an rms
// mismatch of that size. Throws if the equations do not settle the weights.
ViewWeights fit_view_weights(std::span<const ViewEquation> equations, double smoothness);

}  // namespace mwcdr::tables
