// The layout is unverified, so each file has to show that it gives what an MSU could have seen.
#include <fmt/core.h>

#include <functional>
#include <mwcdr/constants.hpp>
#include <mwcdr/error.hpp>

#include "msu.hpp"

namespace mwcdr::l1b::msu {
namespace {

bool between(double value, double low, double high) { return value >= low && value <= high; }

double kilometres_between(const Scan& scan, size_t view, size_t other) {
  const double first = kLatitude.value(scan.record, view) * kRadiansPerDegree;
  const double second = kLatitude.value(scan.record, other) * kRadiansPerDegree;
  const double across = kLongitude.value(scan.record, view) - kLongitude.value(scan.record, other);
  return kEarthRadius *
         std::acos(std::sin(first) * std::sin(second) +
                   std::cos(first) * std::cos(second) * std::cos(across * kRadiansPerDegree));
}

bool reads_between(const Scan& scan, size_t channel, size_t row, double low, double high) {
  // The noise of a space view can take its radiance below zero.
  const double radiance = std::max(scan.radiance(channel, scan.count(channel, row)), 1e-30);
  return between(Band{kWavenumbers[channel]}.kelvin(radiance), low, high);
}

// A wrong layout spoils every channel, but a failing instrument only some.
template <class Test>
bool any_channel(const Scan& scan, const Test& passes) {
  for (size_t channel = 0; channel < kChannels; ++channel) {
    if (scan.is_calibrated(channel) && passes(channel)) return true;
  }
  return false;
}

struct Check {
  std::string expectation;
  std::function<bool(const Scan& scan, const Scan& before)> passes;
};

std::vector<Check> layout_checks(const Limits& limits) {
  // A file with a target too warm for RSS's limit is still read, by the estimate.
  const double coldest = limits.target[0];
  const double warmest = limits.target[1] + 10;
  return {
      {"time steps are multiples of 25.6 s",
       [](const Scan& scan, const Scan& before) {
         return std::abs(std::remainder(scan.time() - before.time(), kScanPeriod)) < 1.1;
       }},
      {fmt::format("the height is {} to {} km", limits.height[0], limits.height[1]),
       [&](const Scan& scan, const Scan&) {
         return between(kHeight.value(scan.record), limits.height[0], limits.height[1]);
       }},
      {"the zenith angle at the edge is 54 to 59 degrees",
       [](const Scan& scan, const Scan&) {
         return between(kEdgeZenith.value(scan.record), 54, 59);
       }},
      {"views 5 and 6 are 120 to 160 km apart",
       [](const Scan& scan, const Scan&) {
         return between(kilometres_between(scan, 4, 5), 120, 160);
       }},
      {"the linear normalisation coefficient is near 1",
       [](const Scan& scan, const Scan&) {
         return any_channel(scan, [&](size_t channel) {
           return between(kNormalisation[1].value(scan.record, channel), 0.8, 1.2);
         });
       }},
      {"the space view is below 10 K",
       [](const Scan& scan, const Scan&) {
         return any_channel(
             scan, [&](size_t channel) { return reads_between(scan, channel, kSpaceRow, 0, 10); });
       }},
      {fmt::format("the warm view is {} to {} K", coldest, warmest),
       [=](const Scan& scan, const Scan&) {
         return any_channel(scan, [&](size_t channel) {
           return reads_between(scan, channel, kWarmRow, coldest, warmest);
         });
       }},
      {"channel 2 at nadir is 200 to 275 K",
       [](const Scan& scan, const Scan&) {
         return !scan.is_calibrated(1) || reads_between(scan, 1, kViews / 2, 200, 275);
       }},
  };
}

}  // namespace

void check_layout(const Records& records, const Limits& limits) {
  constexpr size_t kSamples = 32;  // spread through the file
  std::vector<Scan> usable;
  for (size_t scan = 0; scan < records.count; ++scan) {
    if (Scan{records[scan]}.is_usable()) usable.push_back({records[scan]});
  }
  for (const Check& check : layout_checks(limits)) {
    int votes = 0;
    for (size_t i = 0; i < usable.size(); i += usable.size() / kSamples + 1) {
      votes += check.passes(usable[i], usable[i > 0 ? i - 1 : 0]) ? 1 : -1;
    }
    if (votes < 0) {
      throw BadInput(fmt::format(
          "most scans fail the check that {}; the MSU layout is unverified and may be wrong",
          check.expectation));
    }
  }
}

}  // namespace mwcdr::l1b::msu
