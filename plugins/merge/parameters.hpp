// The error model, ATBD 3.4.1.2 and 3.4.1.4:
//   measured = true + offset(latitude, surface) + target factor * target temperature
//              + scene factor * scene temperature + diurnal(latitude, surface, crossing time,
//              month)
#pragma once

#include "constellation.hpp"

namespace mwcdr::merge {

inline constexpr int kDiurnalTerms = 6;  // a0, a1, a2, b0, b1, b2

struct Parameters {
  // All zero.
  explicit Parameters(const Constellation& all)
      : target(all.satellites.size()),
        scene(all.satellites.size()),
        offsets(all.satellites.size()),
        diurnal(all.families.size()) {}

  // Calls action(mine, theirs) for every value.
  template <class Action>
  void combine(const Parameters& other, const Action& action) {
    const auto each = [&](auto& mine, const auto& theirs) {
      for (size_t i = 0; i < mine.size(); ++i) action(mine[i], theirs[i]);
    };
    each(target, other.target);
    each(scene, other.scene);
    for (size_t i = 0; i < offsets.size(); ++i) each(offsets[i], other.offsets[i]);
    for (size_t i = 0; i < diurnal.size(); ++i) {
      for (int k = 0; k < kDiurnalTerms; ++k) each(diurnal[i][k], other.diurnal[i][k]);
    }
  }

  std::vector<float> target;                              // by satellite
  std::vector<float> scene;                               // by satellite
  std::vector<Zonal> offsets;                             // by satellite; K
  std::vector<std::array<Zonal, kDiurnalTerms>> diurnal;  // by family; K
};

// 1, and the sine and cosine of the first two annual harmonics. January is month 1 of 12.
const std::array<double, 5>& annual_harmonics(int month_number);
// What multiplies a0 to b2. Zero without a crossing time.
std::array<double, kDiurnalTerms> diurnal_basis(double crossing_time, int month_number);

// The sample's error by the model, apart from the target term, which varies from cell to cell.
Zonal zonal_error(const Constellation& all, const Parameters& parameters, const Sample& sample);
// What is left of the differences once the model's errors are removed.
Differences residuals(const Constellation& all, const Parameters& parameters,
                      Differences differences);

}  // namespace mwcdr::merge
