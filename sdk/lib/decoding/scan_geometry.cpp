// Infers whether each scan is northbound, and the satellite's height from the zenith angles.
#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/scan_geometry.hpp>
#include <vector>

namespace mwcdr {
namespace {

double sine_of_degrees(double degrees) { return std::sin(degrees * kPi / 180); }

// A scan runs from left to right, so it runs eastward exactly when the satellite is northbound.
int8_t direction_of(std::span<const float> longitude) {
  while (!longitude.empty() && std::isnan(longitude.front())) longitude = longitude.subspan(1);
  while (!longitude.empty() && std::isnan(longitude.back())) {
    longitude = longitude.first(longitude.size() - 1);
  }
  if (longitude.size() < 2) return -1;
  return sine_of_degrees(longitude.back() - longitude.front()) > 0 ? 1 : 0;
}

}  // namespace

void find_directions(const SwathArrays& swath) {
  constexpr double kFurthest = 120;  // s
  std::vector<size_t> known;
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    swath.ascending[scan] = direction_of(swath.longitude.subspan(scan * swath.views, swath.views));
    if (swath.ascending[scan] >= 0 && !std::isnan(swath.time[scan])) known.push_back(scan);
  }
  size_t nearest = 0;
  for (size_t scan = 0; scan < swath.scans && !known.empty(); ++scan) {
    const auto distance = [&](size_t i) {
      return std::abs(swath.time[known[i]] - swath.time[scan]);
    };
    while (nearest + 1 < known.size() && distance(nearest + 1) <= distance(nearest)) ++nearest;
    if (swath.ascending[scan] < 0 && distance(nearest) <= kFurthest) {
      swath.ascending[scan] = swath.ascending[known[nearest]];
    }
  }
}

// sin(zenith) = (1 + height / radius) sin(scan angle), by least squares: views near nadir say
// little.
void find_heights(const SwathArrays& swath, double view_step) {
  constexpr double kReach = 60;  // s
  constexpr size_t kMostScans = 32;
  std::vector<double> products(swath.scans);
  std::vector<double> squares(swath.scans);
  for (size_t view = 0; view < swath.views; ++view) {
    const double from_nadir = static_cast<double>(view) - static_cast<double>(swath.views - 1) / 2;
    const double scan_sine = sine_of_degrees(std::abs(from_nadir) * view_step);
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const double zenith = swath.zenith_angle[scan * swath.views + view];
      if (std::isnan(zenith)) continue;
      products[scan] += scan_sine * sine_of_degrees(zenith);
      squares[scan] += scan_sine * scan_sine;
    }
  }
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    double product = 0;
    double square = 0;
    const size_t end = std::min(scan + kMostScans, swath.scans);
    for (size_t other = scan - std::min(scan, kMostScans); other < end; ++other) {
      if (!(std::abs(swath.time[other] - swath.time[scan]) <= kReach)) continue;
      product += products[other];
      square += squares[other];
    }
    if (square > 0) swath.height[scan] = static_cast<float>(kEarthRadius * (product / square - 1));
  }
}

}  // namespace mwcdr
