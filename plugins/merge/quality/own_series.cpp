// Takes each satellite's steps from month to month, and the seasonal cycle out of them.
#include "quality/own_series.hpp"

#include <cmath>

#include "quality/mean_differences.hpp"

namespace mwcdr::merge {
namespace {

constexpr double kUsualStep = 0.1;  // K, as in published global series
constexpr double kSmallestSpike = 0.2;
constexpr double kSpikeInSteps = 4.5;
constexpr size_t kHarmonicTerms = 5;

// Fitted twice, the second time without the steps that stood out.
std::vector<double> without_seasons(const std::vector<int>& months, std::vector<double> steps) {
  Matrix harmonics(steps.size(), kHarmonicTerms);
  for (size_t i = 0; i < steps.size(); ++i) {
    std::ranges::copy(annual_harmonics(months[i]), &harmonics(i, 0));
  }
  const auto design = std::make_shared<const Matrix>(std::move(harmonics));
  std::vector<double> weights(steps.size(), 1);
  std::vector<double> left(steps.size());
  for (int round = 0; round < 2; ++round) {
    const LeastSquares solver(design, weights);
    std::ranges::transform(steps, solver.predict(solver.solve(steps)), left.begin(), std::minus());
    const double limit = 2.5 * robust_spread(left, kHarmonicTerms, kUsualStep);
    for (size_t i = 0; i < left.size(); ++i) weights[i] = std::abs(left[i]) < limit ? 1 : 0;
  }
  return left;
}

}  // namespace

OwnSeries::OwnSeries(const Constellation& constellation)
    : step_in_(constellation.samples.size(), kMissing), step_out_(step_in_) {
  const std::vector<Sample>& samples = constellation.samples;
  std::vector<int> latest(constellation.satellites.size(), -1);
  std::vector<std::pair<int, int>> ends;
  std::vector<int> months;
  std::vector<double> steps;
  for (int i = 0; i < std::ssize(samples); ++i) {
    const int before = std::exchange(latest[samples[i].satellite], i);
    if (before < 0 || samples[before].month != samples[i].month - 1) continue;
    const Map change = difference_map(samples[i], samples[before]);
    const SurfaceSplit split(change, constellation.land);
    const double step = kGlobe.mean(split.means(change), split.area());
    if (std::isnan(step)) continue;
    ends.emplace_back(before, i);
    months.push_back(samples[i].month);
    steps.push_back(step);
  }
  steps = without_seasons(months, std::move(steps));
  for (size_t i = 0; i < steps.size(); ++i)
    step_out_[ends[i].first] = step_in_[ends[i].second] = steps[i];
  spread_ = robust_spread(std::move(steps), kHarmonicTerms, kUsualStep);
}

double OwnSeries::gain(int first, int last, double kelvin) const {
  double gain = 0;
  for (const double rise : {step_in_[first], -step_out_[last]}) {
    if (!std::isnan(rise)) gain += rise * rise - (rise - kelvin) * (rise - kelvin);
  }
  return gain / (spread_ * spread_);
}

double OwnSeries::spike(int sample) const {
  const double up = step_in_[sample];
  const double down = -step_out_[sample];
  const double least = std::max(kSmallestSpike, kSpikeInSteps * spread_);
  return up * down > 0 && std::min(std::abs(up), std::abs(down)) > least ? (up + down) / 2 : 0;
}

}  // namespace mwcdr::merge
