// The loops over a swath that make a layer's temperatures and weights.
#include "science/layer_values.hpp"

#include <mwcdr/dataset.hpp>
#include <mwcdr/parallel.hpp>

namespace mwcdr::grid {

std::vector<float> sum_of_channels(std::span<const WeightedValues> channels) {
  std::vector<float> sums(channels.front().values.size());
  for (size_t i = 0; i < sums.size(); ++i) {
    double sum = 0;
    for (const auto& [weight, values] : channels) sum += weight * values[i];
    sums[i] = static_cast<float>(sum);
  }
  return sums;
}

void select_views(std::span<const float> kelvin, std::span<const float> adjustment, size_t views,
                  std::span<const int> used, std::span<float> layer) {
  std::vector<float> missing_if_unused(views, kMissing);
  for (const int view : used) missing_if_unused[view] = 0;
  const std::vector<float> none(views);
  for (size_t row = 0; row < layer.size(); row += views) {
    const float* added = adjustment.empty() ? none.data() : &adjustment[row];
#pragma omp simd
    for (size_t view = 0; view < views; ++view)
      layer[row + view] = kelvin[row + view] + missing_if_unused[view] + added[view];
  }
}

MWCDR_VECTORISED void taper_half_scans(std::span<const float> latitude, size_t views, size_t half,
                                       std::span<float> weights) {
  for (size_t row = 0; row < latitude.size(); row += views) {
    const float* north = &latitude[row];
    float* weight = &weights[row];
    // The innermost views decide, since the outer ones can reach over the pole.
    const bool left_is_equatorward = std::abs(north[half - 1]) < std::abs(north[views - half]);
    const size_t tapered = left_is_equatorward ? 0 : views - half;
    const size_t whole = left_is_equatorward ? views - half : 0;
#pragma omp simd simdlen(8)
    for (size_t view = 0; view < half; ++view) {
      weight[tapered + view] = polar_taper(north[tapered + view]);
      weight[whole + view] = 1;
    }
  }
}

}  // namespace mwcdr::grid
