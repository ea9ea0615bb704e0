// Measures a channel's noise, and finds where it jumps.
#include <cmath>
#include <mwcdr/median.hpp>
#include <mwcdr/noise.hpp>

namespace mwcdr {
namespace {

constexpr size_t kFewestSamples = 100;
constexpr size_t kEnoughSamples = 2000;  // they give the noise to 2 %

// The variances of the two kinds of difference, for a noise of 1 K.
constexpr double kGainAlong = 6;
constexpr double kGainAcross = 12;

float curvature(float before, float middle, float after) { return before - 2 * middle + after; }
bool is_next_scan(double gap, double scan_period) { return std::abs(gap / scan_period - 1) < 0.5; }

void keep_size(float difference, std::vector<float>& sizes) {
  if (std::isfinite(difference)) sizes.push_back(std::abs(difference));
}

// The rms of sizes, without those beyond 3.5 standard deviations as the median gives them.
double clipped_rms(const std::vector<float>& sizes) {
  constexpr size_t kForMedian = 200;
  constexpr double kLostByClipping = 0.997;  // of a normal distribution's rms
  std::vector<double> some;
  for (size_t i = 0; i < sizes.size(); i += (sizes.size() / kForMedian) | 1U) {
    if (sizes[i] > 0) some.push_back(sizes[i]);  // in coarse counts, most may be 0
  }
  const double most = 3.5 * 1.4826 * upper_median_or(std::move(some), 0);
  double squares = 0;
  double count = 0;
  for (const double size : sizes) {
    squares += size <= most ? size * size : 0;
    count += size <= most ? 1 : 0;
  }
  return count > 0 ? std::sqrt(squares / count) / kLostByClipping : 0;
}

// `difference(scan, view)` has `gain` times the variance of a footprint.
template <class Usable, class Difference>
Noise noise_of(const ScanValues& values, size_t margin, double gain, const Usable& is_usable,
               const Difference& difference) {
  const size_t scans = values.time.size();
  const size_t widest = std::max<size_t>(scans * values.views / kEnoughSamples, 1);
  std::vector<float> sizes;
  for (const size_t stride : {widest, size_t{1}}) {  // all scans, if they are sparse
    sizes.clear();
    sizes.reserve(2 * kEnoughSamples);
    for (size_t scan = 1; scan + 1 < scans; scan += stride) {
      if (!is_usable(scan)) continue;
      for (size_t view = margin; view + margin < values.views; ++view)
        keep_size(difference(scan, view), sizes);
    }
    if (sizes.size() >= kEnoughSamples / 4) break;
  }
  if (sizes.size() < kFewestSamples) return {};
  return {static_cast<float>(clipped_rms(sizes) / std::sqrt(gain)), sizes.size()};
}

}  // namespace

Noise measure_noise(const ScanValues& values, double scan_period) {
  const auto gap = [&](size_t scan) { return values.time[scan] - values.time[scan - 1]; };
  const auto follows = [&](size_t scan) { return is_next_scan(gap(scan), scan_period); };
  const Noise along = noise_of(
      values, 0, kGainAlong, [&](size_t scan) { return follows(scan) && follows(scan + 1); },
      [&](size_t scan, size_t view) {
        return curvature(values.at(scan - 1, view), values.at(scan, view),
                         values.at(scan + 1, view));
      });
  if (along.samples > 0) return along;
  // Less that of the scan before, which has the same limb.
  const auto across = [&](size_t scan, size_t view) {
    return curvature(values.at(scan, view - 1), values.at(scan, view), values.at(scan, view + 1));
  };
  return noise_of(
      values, 1, kGainAcross, [&](size_t scan) { return gap(scan) > 0; },
      [&](size_t scan, size_t view) { return across(scan, view) - across(scan - 1, view); });
}

void NoiseTally::add(const ScanValues& values, double scan_period) {
  constexpr size_t kFirstStretch = 200;  // scans, which are all sampled, since there may be no more
  constexpr size_t kStretch = 800;
  const size_t views = values.views;
  const size_t stride = kStretch * views / kEnoughSamples + 1;
  std::array<std::span<const float>, 2> last = {last_[0], last_[1]};
  for (size_t scan = 0; scan < values.time.size(); ++scan) {
    const std::span<const float> row = values.kelvin.subspan(scan * values.scan_step, views);
    const double time = values.time[scan];
    if (std::isnan(time) || std::ranges::all_of(row, [](float value) { return std::isnan(value); }))
      continue;
    const bool is_sampled = closed_scans_ == 0 || open_scans_ % stride == 0;
    if (is_sampled && is_next_scan(time - last_times_[1], scan_period) &&
        is_next_scan(last_times_[1] - last_times_[0], scan_period)) {
      for (size_t view = 0; view < views; ++view)
        keep_size(curvature(last[0][view], last[1][view], row[view]), along_);
    } else if (is_sampled && !last[1].empty()) {
      for (size_t view = 1; view + 1 < views; ++view) {
        keep_size(curvature(row[view - 1], row[view], row[view + 1]) -
                      curvature(last[1][view - 1], last[1][view], last[1][view + 1]),
                  across_);
      }
    }
    last = {last[1], row};
    last_times_ = {last_times_[1], time};
    if (++open_scans_ >= (closed_scans_ == 0 ? kFirstStretch : kStretch)) close_stretch();
  }
  last_ = {std::vector(last[0].begin(), last[0].end()),
           std::vector(last[1].begin(), last[1].end())};
}

// It stays open until it has enough differences.
void NoiseTally::close_stretch() {
  const bool is_along = along_.size() >= kFewestSamples;
  if (!is_along && across_.size() < kFewestSamples) return;
  const double rms = clipped_rms(is_along ? along_ : across_);
  variance_ += static_cast<double>(open_scans_) * rms * rms / (is_along ? kGainAlong : kGainAcross);
  closed_scans_ += std::exchange(open_scans_, 0);
  along_.clear();
  across_.clear();
}

float NoiseTally::kelvin() const {
  NoiseTally all = *this;
  all.close_stretch();
  if (all.closed_scans_ == 0) return kMissing;
  return static_cast<float>(std::sqrt(all.variance_ / static_cast<double>(all.closed_scans_)));
}

std::vector<float> noise_before_jumps(std::span<const float> noise, double specified) {
  constexpr size_t kRemembered = 12;
  constexpr double kUsualSpecification = 0.25;  // K
  const double least = std::isnan(specified) ? kUsualSpecification : specified;
  std::vector<float> before(noise.size(), kMissing);
  std::vector<float> calm;
  for (size_t i = 0; i < noise.size(); ++i) {
    if (!(noise[i] > 0)) continue;
    const float usual = calm.empty() ? noise[i] : median_of(calm);
    if (noise[i] > 2 * usual && noise[i] > least) {
      before[i] = usual;
      continue;
    }
    if (calm.size() == kRemembered) calm.erase(calm.begin());
    calm.push_back(noise[i]);
  }
  return before;
}

}  // namespace mwcdr
