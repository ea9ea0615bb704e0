// Sums the draws up into standard errors, an interval and an error budget.
#include "uncertainty/uncertainty.hpp"

#include <cmath>
#include <mwcdr/parallel.hpp>
#include <numeric>

namespace mwcdr::merge {
namespace {

constexpr size_t kDrawsHeld = 200;  // at once; each has a copy of the parameters

// The value that a further draw stays below with this probability.
double quantile(std::vector<double> values, double probability) {
  std::sort(values.begin(), values.end());
  const double place = probability * (values.size() + 1) - 1;
  const auto below = static_cast<size_t>(place);
  return std::lerp(values[below], values[below + 1], place - below);
}

void sum_up(TrendErrors& errors) {
  const std::vector<double>& draws = errors.draws;
  const double squares = std::inner_product(draws.begin(), draws.end(), draws.begin(), 0.0);
  if (std::isnan(squares)) return;
  errors.spread = std::sqrt(squares / draws.size());
  errors.interval = {quantile(draws, 0.025), quantile(draws, 0.975)};
}

// Each source's covariance with their sum, so one that offsets another has a negative share.
std::vector<double> variance_shares(const std::vector<std::vector<double>>& source_trends) {
  std::vector<double> shares(source_trends.front().size());
  double variance = 0;
  for (const std::vector<double>& trends : source_trends) {
    const double total = std::accumulate(trends.begin(), trends.end(), 0.0);
    for (size_t i = 0; i < shares.size(); ++i) shares[i] += trends[i] * total;
    variance += total * total;
  }
  for (double& share : shares) share /= variance;
  return shares;
}

}  // namespace

Uncertainty find_uncertainty(const MergeSimulator& simulator, const EnsembleOptions& options) {
  Uncertainty result{simulator.model().zero_parameters(),
                     std::vector<TrendErrors>(simulator.region_count())};
  Parameters& errors = result.errors;
  if (options.draws == 0 || !simulator.knows_noise()) {
    combine(errors, errors, [](float& error, float) { error = kMissing; });
    return result;
  }
  std::vector<std::vector<double>> source_trends;
  for (size_t first = 0; first < options.draws; first += kDrawsHeld) {
    std::vector<Draw> draws(std::min(kDrawsHeld, options.draws - first));
    parallel_for(draws.size(), options.workers,
                 [&](size_t i) { draws[i] = simulator.draw(first + i, options); });
    for (Draw& draw : draws) {
      combine(errors, draw.errors, [](float& sum, float error) { sum += error * error; });
      for (size_t i = 0; i < draw.trends.size(); ++i)
        result.regions[i].draws.push_back(draw.trends[i]);
      source_trends.push_back(std::move(draw.source_trends));
      if (result.members.size() < options.members) result.members.push_back(std::move(draw.member));
    }
  }
  combine(errors, errors, [&](float& sum, float) { sum = std::sqrt(sum / options.draws); });
  std::ranges::for_each(result.regions, sum_up);
  if (std::isnan(result.regions.front().spread)) return result;
  result.sources = simulator.sources();
  result.shares = variance_shares(source_trends);
  return result;
}

}  // namespace mwcdr::merge
