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

// The shares of the mean states of the month before, the month itself and the month after.
using SeasonShares = std::array<float, 3>;

// One calendar month of up to kLanes channels.
class Responses {
 public:
  static constexpr size_t kPowers = 6;
  // A polynomial in the slant: each channel's constant, then each one's linear term, and so on.
  struct alignas(32) Curve {
    std::array<float, kPowers * kLanes> terms{};
  };
  using MeanState = std::vector<Curve>;  // by zone

  // Made once and kept, as that takes about 0.1 s.
  static const Responses& of(const Context& context, const Instrument& instrument,
                             const std::vector<int32_t>& channels, int month_of_year);
  static MeanState blended_state(const Context& context, const Instrument& instrument,
                                 const std::vector<int32_t>& channels, int month_of_year,
                                 const SeasonShares& shares);

  const MeanState& mean_state() const { return mean_state_; }

  // K in each channel; `slant` is sec(incidence) - 1.
  [[gnu::always_inline]] Lanes brightness(const MeanState& state, int cell,
                                          const Amplitudes& amplitudes, float slant) const {
    using Pair [[gnu::vector_size(2 * sizeof(Lanes)), gnu::may_alias]] = float;  // two powers
    const size_t zone = zone_of_cell_[cell];
    const Curve* patterns = &patterns_[zone * (kPatterns - 1)];
    Lanes sum{};
#pragma GCC unroll 3
    for (size_t pair = kPowers / 2; pair-- > 0;) {
      const auto of = [pair](const Curve& curve) -> const Pair& {
        return reinterpret_cast<const Pair*>(curve.terms.data())[pair];
      };
      const Pair terms = (of(patterns[0]) * amplitudes[1] + of(patterns[1]) * amplitudes[2]) +
                         (of(patterns[2]) * amplitudes[3] + of(patterns[3]) * amplitudes[4]) +
                         (of(patterns[4]) * amplitudes[5] + of(state[zone]));
      const Lanes higher = {terms[4], terms[5], terms[6], terms[7]};
      sum = pair + 1 == kPowers / 2 ? higher : sum * slant + higher;
      sum = sum * slant + Lanes{terms[0], terms[1], terms[2], terms[3]};
    }
    return sum;
  }

 private:
  Responses(const Context& context, const Instrument& instrument,
            const std::vector<int32_t>& channels, int month_of_year);

  std::vector<int32_t> zone_of_cell_;
  MeanState mean_state_;
  std::vector<Curve> patterns_;  // by zone, and by pattern from kWarming on
};

}  // namespace mwcdr::simulate
