// The waves of 6, 4 and 3 hours, which the mean of both nodes keeps as it does the 12-hour one.
// Land warms abruptly at sunrise, which is when the morning orbits cross it, and so has such waves.
// Left out, they add a little at each link of the chain of satellites. For a period p,
//
//   error = a(m) sin(2 pi t / p) + b(m) cos(2 pi t / p), as in daily_wave.hpp
#include "daily_wave.hpp"

namespace mwcdr::merge {
namespace {

struct ShortWaveFacts {
  int hours;
  const char* name;
  const char* summary;
  const char* share_key;
  const char* share;     // of the 12-hour wave's prior
  size_t fewest_months;  // of overlap; the two shortest need a year for each column
};

constexpr ShortWaveFacts kSixHours{6,
                                   "diurnal-6h",
                                   "A term of the merge: a 6-hour wave in the crossing time",
                                   "six_hour_share",
                                   "0.25",
                                   0};
constexpr ShortWaveFacts kFourHours{4,
                                    "diurnal-4h",
                                    "A term of the merge: a 4-hour wave in the crossing time",
                                    "four_hour_share",
                                    "0.15",
                                    72};
constexpr ShortWaveFacts kThreeHours{3,
                                     "diurnal-3h",
                                     "A term of the merge: a 3-hour wave in the crossing time",
                                     "three_hour_share",
                                     "0.1",
                                     72};

template <const ShortWaveFacts& kFacts>
class ShortWave : public DailyWave {
 public:
  explicit ShortWave(const mwcdr_merge& merge) : DailyWave(merge, kFacts.hours) {}

  static StepInfo info() {
    return {.name = kFacts.name,
            .summary = kFacts.summary,
            .options = options_with({kFacts.share_key, MWCDR_OPTION_NUMBER, kFacts.share,
                                     "this wave's prior, as a share of diurnal_prior"})};
  }

  TermDesign design() const override {
    const std::string hours = std::to_string(kFacts.hours);
    TermDesign design = wave_design(key(kFacts.share_key).number(1e-6, 1));
    design.variable = "diurnal_" + hours + "h_coefficient";
    design.label = hours + "-hour wave";
    design.long_name = design.label + " in the error of the model diurnal adjustment";
    return design;
  }

  // Its prior holds what the overlaps leave open, and `diurnal` tells the user what is lacking.
  void judge(int family, std::span<int8_t> fitted) {
    constexpr double kHeldAtZero = 1e6;
    constexpr double kNothingLeft = 1.1e-6;  // K^2; a further wave could then only do harm
    const bool is_needed = what_is_lacking(family).empty() &&
                           overlap_months(satellites_of(family)).size() >= kFacts.fewest_months &&
                           trial(family, true, kHeldAtZero).variance > kNothingLeft;
    fitted[family] = is_needed ? 1 : 0;
  }
};

}  // namespace

const mwcdr_step* six_hour_term() { return describe_term<ShortWave<kSixHours>>(); }
const mwcdr_step* four_hour_term() { return describe_term<ShortWave<kFourHours>>(); }
const mwcdr_step* three_hour_term() { return describe_term<ShortWave<kThreeHours>>(); }

}  // namespace mwcdr::merge
