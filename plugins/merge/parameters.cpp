#include "parameters.hpp"

#include <cmath>

namespace mwcdr::merge {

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

Zonal diurnal_term(const Constellation& all, const Parameters& parameters, const Sample& sample) {
  const auto basis = diurnal_basis(sample.crossing_time, sample.month);
  Zonal term{};
  for (int k = 0; k < kDiurnalTerms; ++k) {
    const Zonal& coefficient = parameters.diurnal[all.family(sample)][k];
    const auto factor = static_cast<float>(basis[k]);
#pragma omp simd
    for (int slot = 0; slot < kSlots; ++slot) term[slot] += factor * coefficient[slot];
  }
  return term;
}

Zonal zonal_error(const Constellation& all, const Parameters& parameters, const Sample& sample) {
  Zonal error = diurnal_term(all, parameters, sample);
  const Zonal& offset = parameters.offsets[sample.satellite];
  const Zonal& scene = all.scene[all.family(sample)][sample.month % 12];
  const float factor = parameters.scene[sample.satellite];
#pragma omp simd
  for (int slot = 0; slot < kSlots; ++slot) error[slot] += offset[slot] + factor * scene[slot];
  return error;
}

Differences residuals(const Constellation& all, const Parameters& parameters,
                      Differences differences) {
  std::vector<Zonal> errors;
  errors.reserve(all.samples.size());
  for (const Sample& sample : all.samples) errors.push_back(zonal_error(all, parameters, sample));
  for (size_t i = 0; i < differences.size(); ++i) {
    const Pair& pair = all.pairs[i];
    const float first = parameters.target[all.first_satellite(pair)];
    const float second = parameters.target[all.second_satellite(pair)];
    const Zonal& first_error = errors[pair.first];
    const Zonal& second_error = errors[pair.second];
    Zonal& left = differences[i];
#pragma omp simd
    for (int slot = 0; slot < kSlots; ++slot) {
      left[slot] -= first_error[slot] + first * pair.first_target[slot] - second_error[slot] -
                    second * pair.second_target[slot];
    }
  }
  return differences;
}

}  // namespace mwcdr::merge
