// Checks each view against those beside it, over a whole track. TLT magnifies the error of one view
// several times, and no check of single footprints or whole scans can see it.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/median.hpp>

#include "science/checks.hpp"

namespace mwcdr::screen {
namespace {

constexpr size_t kEnoughScans = 100;
constexpr size_t kFewestScans = 20;
constexpr size_t kWindow = 5;  // views, so that two wrong ones are outvoted

// A sample, from where the temperature changes little across a scan.
std::vector<size_t> scans_to_compare(const Track& track) {
  std::vector<size_t> scans;
  const size_t stride = std::max<size_t>(track.scans() / kEnoughScans, 1);
  for (size_t scan = 1; scan < track.scans(); scan += stride) {
    if (std::abs(track.latitude[scan]) <= kGentleLatitudes && track.dropped[scan] == 0)
      scans.push_back(scan);
  }
  return scans;
}

struct ViewFacts {
  double kelvin;    // its mean
  double repeated;  // the share of its values that equal the one before
};

// NaN for a view that often has no value, since its mean would be of other places.
ViewFacts facts_of(const float* kelvin, const std::vector<size_t>& scans) {
  double sum = 0;
  double count = 0;
  double repeated = 0;
  for (const size_t scan : scans) {
    if (std::isnan(kelvin[scan])) continue;
    sum += kelvin[scan];
    repeated += kelvin[scan] == kelvin[scan - 1] ? 1 : 0;
    ++count;
  }
  if (count < 0.9 * static_cast<double>(scans.size())) return {kMissing, kMissing};
  return {sum / count, repeated / count};
}

// Of those views nearest to one that have a value; NaN if too few have.
double median_around(const std::vector<ViewFacts>& views, size_t view, double ViewFacts::*fact) {
  const size_t first = std::min(view - std::min(view, kWindow / 2), views.size() - kWindow);
  std::vector<double> values;
  for (size_t other = first; other < first + kWindow; ++other) {
    if (!std::isnan(views[other].*fact)) values.push_back(views[other].*fact);
  }
  return 2 * values.size() > kWindow ? median_of(std::move(values)) : kMissing;
}

}  // namespace

void check_views(Track& track, std::span<const float> slant, double limb) {
  const std::vector<size_t> scans = scans_to_compare(track);
  if (scans.size() < kFewestScans || track.views < kWindow) return;
  std::vector<ViewFacts> views(track.views);
  for (size_t view = 0; view < track.views; ++view) {
    views[view] = facts_of(track.view(view), scans);
    views[view].kelvin -= limb * slant[view];
  }
  for (size_t view = 0; view < track.views; ++view) {
    const double excess = views[view].kelvin - median_around(views, view, &ViewFacts::kelvin);
    if (views[view].repeated > 0.9 && median_around(views, view, &ViewFacts::repeated) < 0.5) {
      track.bad_views.push_back({view, "it is stuck: its values do not vary"});
    } else if (std::abs(excess) > track.limits.view) {
      track.bad_views.push_back(
          {view, fmt::format("its mean is {} the views beside it", above_or_below(excess))});
    }
  }
  for (const BadView& bad : track.bad_views)
    std::fill_n(track.view(bad.view), track.scans(), kMissing);
}

}  // namespace mwcdr::screen
