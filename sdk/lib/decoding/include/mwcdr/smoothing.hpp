// The running mean that NOAA takes of calibration counts.
#pragma once

#include <span>
#include <vector>

namespace mwcdr {

// Weights 1, 2, 3, 4, 3, 2, 1 over seven scans. Missing values and scans across a gap in time take
// no part; a missing value stays missing.
std::vector<double> smooth_scans(std::span<const float> values, std::span<const double> time,
                                 double scan_period);

}  // namespace mwcdr
