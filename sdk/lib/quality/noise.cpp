// Measures a channel's noise, and finds where it jumps.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/findings.hpp>
#include <mwcdr/median.hpp>
#include <mwcdr/noise.hpp>
#include <mwcdr/quality_limits.hpp>

namespace mwcdr {
namespace {

constexpr size_t kFewestSamples = 100;
constexpr size_t kEnoughSamples = 2000;  // they give the noise to 2 %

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
      for (size_t view = margin; view + margin < values.views; ++view) {
        const float size = std::abs(difference(scan, view));
        if (std::isfinite(size)) sizes.push_back(size);
      }
    }
    if (sizes.size() >= kEnoughSamples / 4) break;
  }
  if (sizes.size() < kFewestSamples) return {};
  return {static_cast<float>(clipped_rms(sizes) / std::sqrt(gain)), sizes.size()};
}

}  // namespace

Noise measure_noise(const ScanValues& values, double scan_period) {
  const auto gap = [&](size_t scan) { return values.time[scan] - values.time[scan - 1]; };
  const auto follows = [&](size_t scan) { return std::abs(gap(scan) / scan_period - 1) < 0.5; };
  const Noise along = noise_of(
      values, 0, 6, [&](size_t scan) { return follows(scan) && follows(scan + 1); },
      [&](size_t scan, size_t view) {
        return values.at(scan - 1, view) - 2 * values.at(scan, view) + values.at(scan + 1, view);
      });
  if (along.samples > 0) return along;
  // Less that of the scan before, which has the same limb.
  const auto across = [&](size_t scan, size_t view) {
    return values.at(scan, view - 1) - 2 * values.at(scan, view) + values.at(scan, view + 1);
  };
  return noise_of(
      values, 1, 12, [&](size_t scan) { return gap(scan) > 0; },
      [&](size_t scan, size_t view) { return across(scan, view) - across(scan - 1, view); });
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

void report_noise_jumps(const Context& context, const MonthlyNoise& noise) {
  const std::vector<float> before = noise_before_jumps(
      noise.kelvin, quality_limits(context, noise.instrument, noise.channel).noise_specified);
  for (size_t first = 0, end = 1; first < before.size(); first = end++) {
    if (std::isnan(before[first])) continue;
    while (end < before.size() && !std::isnan(before[end])) ++end;
    const std::string cause =
        fmt::format("its noise jumps from {:.2f} to {:.2f} K", before[first], noise.kelvin[first]);
    context.warn(fmt::format("{} {} channel {} is noisy from {} to {}: {}", noise.platform,
                             noise.instrument, noise.channel, format_month(noise.months[first]),
                             format_month(noise.months[end - 1]), cause));
    record_finding(context, {.action = Action::kDoubt,
                             .check = "noise",
                             .platform = noise.platform,
                             .instrument = noise.instrument,
                             .channel = noise.channel,
                             .period = {start_of_month(noise.months[first]),
                                        start_of_month(noise.months[end - 1] + 1)},
                             .whole_months = true,
                             .note = cause});
  }
}

}  // namespace mwcdr
