#include "parameters.hpp"

#include <cmath>
#include <mwcdr/parallel.hpp>

namespace mwcdr::merge {
namespace {

// `first` and `second` are the target factors.
MWCDR_VECTORISED void remove_errors(const Pair& pair, float first, const Zonal& first_error,
                                    float second, const Zonal& second_error, Zonal& left) {
#pragma omp simd
  for (int slot = 0; slot < kSlots; ++slot) {
    left[slot] -= first_error[slot] + first * pair.first_target[slot] - second_error[slot] -
                  second * pair.second_target[slot];
  }
}

}  // namespace

const std::array<double, 5>& annual_harmonics(int month_number) {
  static const auto table = [] {
    std::array<std::array<double, 5>, 12> months{};
    for (int month = 0; month < 12; ++month) {
      const double angle = (month + 1) * M_PI / 6;
      months[month] = {1, std::sin(angle), std::cos(angle), std::sin(2 * angle),
                       std::cos(2 * angle)};
    }
    return months;
  }();
  return table[month_number % 12];
}

std::array<double, kDiurnalTerms> diurnal_basis(double crossing_time, int month_number) {
  if (std::isnan(crossing_time)) return {};
  const auto& season = annual_harmonics(month_number);
  const double sine = std::sin(crossing_time * M_PI / 6);
  const double cosine = std::cos(crossing_time * M_PI / 6);
  return {sine, sine * season[1], sine * season[2], cosine, cosine * season[1], cosine * season[2]};
}

MWCDR_VECTORISED Zonal zonal_error(const Constellation& all, const Parameters& parameters,
                                   const Sample& sample) {
  const auto& [a0, a1, a2, b0, b1, b2] = parameters.diurnal[all.family(sample)];
  const Zonal& offset = parameters.offsets[sample.satellite];
  const Zonal& scene = all.scene[all.family(sample)][sample.month % 12];
  const float factor = parameters.scene[sample.satellite];
  std::array<float, kDiurnalTerms> x;
  std::copy_n(diurnal_basis(sample.crossing_time, sample.month).begin(), kDiurnalTerms, x.begin());
  Zonal error;
  for (int i = 0; i < kSlots; ++i) {
    error[i] = offset[i] + factor * scene[i] + (x[0] * a0[i] + x[1] * a1[i] + x[2] * a2[i]) +
               (x[3] * b0[i] + x[4] * b1[i] + x[5] * b2[i]);
  }
  return error;
}

Differences residuals(const Constellation& all, const Parameters& parameters,
                      Differences differences) {
  std::vector<Zonal> errors(all.satellites.size());  // of each one's latest sample
  std::vector<int> latest(all.satellites.size(), -1);
  const auto error_of = [&](int index) -> const Zonal& {
    const Sample& sample = all.samples[index];
    if (std::exchange(latest[sample.satellite], index) != index) {
      errors[sample.satellite] = zonal_error(all, parameters, sample);
    }
    return errors[sample.satellite];
  };
  for (size_t i = 0; i < differences.size(); ++i) {
    const Pair& pair = all.pairs[i];
    const float first = parameters.target[all.first_satellite(pair)];
    const float second = parameters.target[all.second_satellite(pair)];
    const Zonal& first_error = error_of(pair.first);
    const Zonal& second_error = error_of(pair.second);
    remove_errors(pair, first, first_error, second, second_error, differences[i]);
  }
  return differences;
}

}  // namespace mwcdr::merge
