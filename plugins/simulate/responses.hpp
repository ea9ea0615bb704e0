// The simulated atmosphere through the radiative transfer model.
//
// The atmosphere is a mean state plus a few patterns, each times an amplitude that depends on place
// and time. The model is run for each of these, for each month and zone, at six angles.
#pragma once

#include <mwcdr/instrument.hpp>
#include <mwcdr/rtm/climatology.hpp>

namespace mwcdr::simulate {

enum Pattern : uint8_t {
  kMeanState,
  kWarming,  // 1 K in the troposphere, and a cooling of the stratosphere
  kTroposphere,
  kStratosphere,
  kSkin,  // 1 K over land, and less over ice and water
  kBoundaryLayer,
  kPatterns
};
using Amplitudes = std::array<float, kPatterns>;

inline constexpr size_t kLanes = 4;
using Lanes = float __attribute__((vector_size(kLanes * sizeof(float))));

// One calendar month of up to kLanes channels.
class Responses {
 public:
  // Made once and kept, as that takes about 0.1 s.
  static const Responses& of(const Context& context, const Instrument& instrument,
                             const std::vector<int32_t>& channels, int month_of_year);

  // K in each channel; `slant` is sec(incidence) - 1.
  Lanes brightness(int cell, const Amplitudes& amplitudes, float slant) const {
    const Curves& curves = zones_[zone_of_cell_[cell]];
    Lanes sum{};
#pragma GCC unroll 6
    for (size_t power = kPowers; power > 0; --power) {
      const std::array<Lanes, kPatterns>& terms = curves[power - 1];
      sum = sum * slant + ((terms[1] * amplitudes[1] + terms[2] * amplitudes[2]) +
                           (terms[3] * amplitudes[3] + terms[4] * amplitudes[4]) +
                           (terms[5] * amplitudes[5] + terms[kMeanState]));
    }
    return sum;
  }

  static constexpr size_t kPowers = 6;
  using Curves = std::array<std::array<Lanes, kPatterns>, kPowers>;

 private:
  Responses(const Context& context, const Instrument& instrument,
            const std::vector<int32_t>& channels, int month_of_year);

  std::vector<int32_t> zone_of_cell_;
  std::vector<Curves> zones_;
};

}  // namespace mwcdr::simulate
