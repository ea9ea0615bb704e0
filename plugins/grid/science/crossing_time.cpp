// Fits the equator crossing time to the local times of tropical scans.
#include "science/crossing_time.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>

namespace mwcdr::grid {
namespace {

constexpr double kTropics = 20;  // degrees; within them local time is close to linear in latitude

bool is_placed(const ScanLine& scan, size_t view) {
  return !std::isnan(scan.latitude[view] + scan.longitude[view]);
}

// The placed view nearest the middle; the number of views if there is none.
size_t innermost_view(const ScanLine& scan) {
  const size_t views = scan.latitude.size();
  for (size_t left = (views + 1) / 2; left-- > 0;) {
    for (const size_t view : {left, views - 1 - left}) {
      if (is_placed(scan, view)) return view;
    }
  }
  return views;
}

}  // namespace

std::optional<CrossingSample> crossing_sample(const ScanLine& scan, double time, bool ascending) {
  const size_t views = scan.latitude.size();
  const size_t view = innermost_view(scan);
  if (view == views || std::abs(scan.latitude[view]) > kTropics) return std::nullopt;
  const size_t mirror = is_placed(scan, views - 1 - view) ? views - 1 - view : view;
  const double north = (scan.latitude[view] + scan.latitude[mirror]) / 2;
  const double east =
      scan.longitude[view] + std::remainder(scan.longitude[mirror] - scan.longitude[view], 360) / 2;
  const double offset = (static_cast<double>(view + mirror + 1) - static_cast<double>(views)) / 2;
  const double local =
      std::fmod(time, kSecondsPerDay) / kSecondsPerHour + east / 15 + (ascending ? 0 : 12);
  const double sign = ascending ? 1 : -1;
  return CrossingSample{local, sign * north, sign * offset};
}

void CrossingTimeFit::add(const CrossingSample& sample) {
  if (!first_) first_ = sample.hours;
  const double departure = sample.hours - *first_;
  plane_.add({1, sample.north, sample.offset}, departure - 24 * std::floor(departure / 24 + 0.5));
}

double CrossingTimeFit::hours() const {
  // A slight ridge takes a slope that the data leave open as zero.
  NormalEquations<3> plane = plane_;
  for (const size_t slope : {1, 2}) plane.pull_to_zero(slope, 1e-3);
  const auto solution = plane.solve();
  if (!solution || !first_) return std::nan("");
  const double local = *first_ + solution->front();
  return local - 24 * std::floor(local / 24);
}

}  // namespace mwcdr::grid
