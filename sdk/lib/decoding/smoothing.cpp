// Averages each scan's calibration counts with those of its neighbours.
#include <algorithm>
#include <cmath>
#include <mwcdr/smoothing.hpp>

namespace mwcdr {

std::vector<double> smooth_scans(std::span<const float> values, std::span<const double> time,
                                 double scan_period) {
  constexpr size_t kReach = 3;
  std::vector<double> smooth(values.begin(), values.end());
  for (size_t scan = 0; scan < values.size(); ++scan) {
    if (std::isnan(values[scan])) continue;
    double sum = 0;
    double weights = 0;
    const size_t end = std::min(scan + kReach + 1, values.size());
    for (size_t other = scan - std::min(scan, kReach); other < end; ++other) {
      const double weight =
          kReach + 1 - std::round(std::abs(time[other] - time[scan]) / scan_period);
      if (!(weight > 0) || std::isnan(values[other])) continue;
      sum += weight * values[other];
      weights += weight;
    }
    smooth[scan] = sum / weights;
  }
  return smooth;
}

}  // namespace mwcdr
