// Judges the trend between two families, and finds the satellites to which it is due.
#include "quality/parting.hpp"

#include <fmt/core.h>

#include <cmath>

namespace mwcdr::merge {

double error_of(const Trend& trend) {
  return std::isnan(trend.error_ar1) ? trend.error_ols : trend.error_ar1;
}

void doubt_parting(const Constellation& constellation, int family, const Trend& trend,
                   bool names_drifts, std::vector<DriftDoubt>& doubts, MergeLog& log) {
  constexpr double kSmallestParting = 0.1;  // K/decade; sound simulated families reach half this
  constexpr double kPartingErrors = 4.5;
  constexpr double kLayersDiffer = 0.02;  // K/decade; what their weighting functions alone can give
  const std::vector<Satellite>& satellites = constellation.satellites;
  std::pair<int, int> pair;
  std::set<int> months;
  for (const auto& [both, shared] : long_overlaps(constellation)) {
    if (both.second < 0 || satellites[both.second].family != family ||
        satellites[both.first].family >= family || shared.size() <= months.size()) {
      continue;
    }
    pair = both;
    months = shared;
  }
  if (months.empty()) return;
  const Months span{*months.begin(), *months.rbegin()};
  const auto is_within = [&](const DriftDoubt& named) {
    return named.months.first <= span.last && named.months.last >= span.first;
  };
  const bool has_cause = std::ranges::any_of(doubts, is_within);
  doubts.push_back({pair.first, span, kLayersDiffer});
  const double rate = std::abs(trend.slope);
  if (!names_drifts || has_cause ||
      !(rate > kSmallestParting && rate > kPartingErrors * error_of(trend))) {
    return;
  }
  const std::string cause = fmt::format(
      "{} drifts against {} by {:+.3f} +/- {:.3f} K/decade. The data cannot tell a drift of either "
      "from an error of the diurnal or target terms",
      satellites[pair.first].name, satellites[pair.second].name, trend.slope, error_of(trend));
  for (const int satellite : {pair.first, pair.second}) {
    log.keep({Action::kDoubt,
              "drift",
              satellites[satellite].name,
              {months.begin(), months.end()},
              cause});
    doubts.push_back({satellite, span, rate * std::sqrt(0.5)});
  }
  log.warn("drift",
           fmt::format("in {}, {}; --rerun shows what it means for the trend", span.text(), cause));
}

}  // namespace mwcdr::merge
