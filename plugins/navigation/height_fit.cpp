// Smooths the days' height curves over four months, leaving out impossible days.
#include "height_fit.hpp"

#include <mwcdr/constants.hpp>
#include <mwcdr/median.hpp>
#include <numeric>

namespace mwcdr::navigation {
namespace {

constexpr int kWindowDays = 60;  // on each side
constexpr int kLongestGapDays = 30;
constexpr double kOutlierKm = 2;

HeightCurve harmonics(double position) {
  return {1, std::cos(position), std::sin(position), std::cos(2 * position),
          std::sin(2 * position)};
}

// Radians a day, from the Earth's flattening.
double perigee_rate(double height, double inclination_degrees) {
  const double cosine = std::cos(inclination_degrees * kRadiansPerDegree);
  return 4.982 * kRadiansPerDegree * std::pow(6378 / (6363 + height), 3.5) *
         (5 * cosine * cosine - 1);
}

// A constant, a trend, and the sine and versine of the perigee's turning; or their coefficients.
using DayBasis = NormalEquations<4>::Vector;

struct DaySample {
  DayBasis basis;
  double value;

  double misfit(const DayBasis& fit) const {
    return std::abs(value - std::inner_product(basis.begin(), basis.end(), fit.begin(), 0.0));
  }
};

// With as many of the functions as the samples can fix, and two samples to spare for each.
DayBasis fit_samples(const std::vector<DaySample>& samples) {
  NormalEquations<4> fit;
  for (const DaySample& sample : samples) fit.add(sample.basis, sample.value);
  for (const size_t unknowns : {4, 2}) {
    if (samples.size() < 3 * unknowns) continue;
    if (const std::optional<DayBasis> solution = fit.solve(1e-6, unknowns)) return *solution;
  }
  std::vector<double> values;
  values.reserve(samples.size());
  for (const DaySample& sample : samples) values.push_back(sample.value);
  return {upper_median_or(values, 0)};
}

// Drops the worst day and fits again, until all fit or half are gone.
double fit_day(std::vector<DaySample> samples) {
  const size_t fewest = samples.size() / 2 + 1;
  for (;;) {
    const DayBasis fit = fit_samples(samples);
    const auto worst = std::max_element(
        samples.begin(), samples.end(),
        [&](const DaySample& a, const DaySample& b) { return a.misfit(fit) < b.misfit(fit); });
    if (samples.size() <= fewest || worst->misfit(fit) <= kOutlierKm) return fit[0];
    samples.erase(worst);
  }
}

// The days around one whose mean height is near the median. It falls by a few km a year at most.
DailyHeights believable_days(const DailyHeights& reported, int day) {
  // At the ends of the record the window moves inward, and keeps its length.
  const int first =
      std::max(reported.begin()->first,
               std::min(day - kWindowDays, reported.rbegin()->first - 2 * kWindowDays));
  DailyHeights window(reported.lower_bound(first), reported.upper_bound(first + 2 * kWindowDays));
  std::vector<double> means;
  for (const auto& [other, curve] : window) means.push_back(curve[0]);
  const double median = upper_median_or(means, 0);
  std::erase_if(window, [&](const auto& entry) {
    return std::abs(entry.second[0] - median) > 2 * kOutlierKm;
  });
  return window;
}

HeightCurve smooth_day(const DailyHeights& window, int day, double inclination_degrees) {
  const double rate = perigee_rate(window.begin()->second[0], inclination_degrees);
  HeightCurve smooth{};
  for (size_t term = 0; term < smooth.size(); ++term) {
    std::vector<DaySample> samples;
    for (const auto& [other, curve] : window) {
      const double days = other - day;
      // All but the first are zero on the day itself.
      samples.push_back(
          {{1, days / kWindowDays, std::sin(rate * days), 1 - std::cos(rate * days)}, curve[term]});
    }
    smooth[term] = fit_day(std::move(samples));
  }
  return smooth;
}

}  // namespace

double height_at(const HeightCurve& curve, double position) {
  return std::inner_product(curve.begin(), curve.end(), harmonics(position).begin(), 0.0);
}

void add_height(HeightSums& day, double position, double height) {
  day.add(harmonics(position), height);
}

DailyHeights smooth_heights(const DailyHeights& reported, double inclination_degrees) {
  DailyHeights smooth;
  for (auto entry = reported.begin(); entry != reported.end(); ++entry) {
    const auto next = std::next(entry);
    const bool bridged =
        next != reported.end() && next->first - entry->first - 1 <= kLongestGapDays;
    for (int day = entry->first; day < (bridged ? next->first : entry->first + 1); ++day) {
      smooth[day] = smooth_day(believable_days(reported, day), day, inclination_degrees);
    }
  }
  return smooth;
}

}  // namespace mwcdr::navigation
