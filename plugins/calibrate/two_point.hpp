// A radiometer's calibration between its views of space and of its warm target.
#pragma once

#include <mwcdr/planck.hpp>

namespace mwcdr {

struct CalibrationView {
  double count;
  double radiance;
};

// The two published forms. Both leave the two views where they are.
struct Nonlinearity {
  // R = Rw + (C - Cw)/G + u (C - Cw)(C - Cc)/G^2 with the gain G: KLM User's Guide 7.3, and Mo et
  // al. (2001) for MSU.
  double u = 0;
  // Counts are first made linear as C + count_curvature C^2: NOAA's operational scheme for MSU.
  double count_curvature = 0;
};

// Radiance as a function of counts. At most one form may be in use.
Quadratic calibrate_between(const CalibrationView& space, const CalibrationView& warm,
                            const Nonlinearity& nonlinearity);

}  // namespace mwcdr
