// Fits the 24-hour wave to the differences between the nodes, and takes its share from their mean.
#include "input/nodes.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/least_squares.hpp>

namespace mwcdr::merge {
namespace {

constexpr double kTilt = 8.7;  // degrees past the pole; every satellite is within 0.5 of it
constexpr double kFurthestLatitude = 70;  // beyond, the ends of a scan lie many hours apart
constexpr size_t kSeasonalTerms = 3;
// Noise of 0.2 K in a row's difference, against a wave of 0.5 K: so that one crossing time alone,
// which cannot tell a from b, changes nothing.
constexpr double kPull = (0.2 / 0.5) * (0.2 / 0.5);

// The columns a0, a1, a2, b0, b1, b2, for each sample, with t less this many hours.
Matrix waves_of(const std::vector<Sample*>& samples, double hours) {
  Matrix waves(samples.size(), 2 * kSeasonalTerms);
  for (size_t i = 0; i < samples.size(); ++i) {
    const double angle = (samples[i]->crossing_time - hours) * kPi / 12;
    for (size_t k = 0; k < kSeasonalTerms; ++k) {
      waves(i, k) = std::cos(angle) * annual_harmonics(samples[i]->month)[k];
      waves(i, kSeasonalTerms + k) = std::sin(angle) * annual_harmonics(samples[i]->month)[k];
    }
  }
  return waves;
}

std::vector<Zonal> errors_of(const std::vector<Sample*>& samples) {
  const auto design = std::make_shared<const Matrix>(waves_of(samples, 0));
  const Matrix earlier = waves_of(samples, 6);  // sin t and -cos t
  std::vector<Zonal> errors(samples.size());
  std::vector<double> values(samples.size());
  std::vector<double> weights(samples.size());
  for (int slot = 0; slot < kSlots; ++slot) {
    const double latitude = row_latitude(slot % kRows);
    if (std::abs(latitude) > kFurthestLatitude) continue;
    for (size_t i = 0; i < samples.size(); ++i) {
      values[i] = (*samples[i]->node_difference)[slot];
      weights[i] = std::isnan(values[i]) ? 0 : 1;
    }
    LeastSquares solver(design, weights);
    const bool has_data = solver.rank() > 0;
    solver.pull_to_zero(std::vector<double>(design->columns, kPull));
    const std::vector<double> wave = solver.solve(values);
    const double apart =
        std::asin(std::tan(latitude * kRadiansPerDegree) * std::tan(kTilt * kRadiansPerDegree));
    for (size_t i = 0; i < samples.size(); ++i) {
      double sum = has_data ? 0 : kMissing;
      for (size_t k = 0; k < wave.size(); ++k) sum += wave[k] * earlier(i, k);
      errors[i][slot] = static_cast<float>(sum * std::tan(apart) / 2);
    }
  }
  std::ranges::for_each(errors, fill_gaps);
  return errors;
}

}  // namespace

void remove_24_hour_wave(std::vector<SatelliteSeries>& satellites, const Map& land, MergeLog& log) {
  std::map<std::string, std::vector<Sample*>> families;
  for (SatelliteSeries& series : satellites) {
    // For some of its months only, this would put a step in a series.
    const bool has_nodes = std::ranges::all_of(series.months, [](const auto& entry) {
      return entry.second.node_difference && !std::isnan(entry.second.crossing_time);
    });
    for (auto& [month, sample] : series.months) {
      if (has_nodes && !series.fills_gaps) families[series.instrument].push_back(&sample);
    }
  }
  for (const auto& [instrument, samples] : families) {
    const std::vector<Zonal> errors = errors_of(samples);
    double largest = 0;
    for (size_t i = 0; i < samples.size(); ++i) {
      add_blended(samples[i]->temperature, errors[i], -1, land);
      largest = std::fmax(
          largest,
          std::abs(LatitudeBand::within(90, false, true).mean(errors[i], samples[i]->area)));
    }
    log.note("steps",
             fmt::format("what the mean of {}'s nodes keeps of the 24-hour wave is removed: "
                         "up to {:.3f} K over land",
                         instrument, largest));
  }
}

}  // namespace mwcdr::merge
