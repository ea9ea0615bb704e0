// The quadratic from count to radiance that passes through the space and warm target points.
#include "two_point.hpp"

namespace mwcdr {

Quadratic calibrate_between(const CalibrationView& space, const CalibrationView& warm,
                            const Nonlinearity& nonlinearity) {
  const double slope = (warm.radiance - space.radiance) / (warm.count - space.count);
  const double curvature = nonlinearity.count_curvature;
  // Either form is the straight line plus a2 (C - Cw)(C - Cc).
  const double a2 = nonlinearity.u * slope * slope +
                    slope * curvature / (1 + curvature * (warm.count + space.count));
  return {warm.radiance - slope * warm.count + a2 * warm.count * space.count,
          slope - a2 * (warm.count + space.count), a2};
}

}  // namespace mwcdr
