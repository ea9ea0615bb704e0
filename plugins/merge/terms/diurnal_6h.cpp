// The 6-hour wave, which the mean of both nodes keeps as it does the 12-hour one. Land warms
// quickly after sunrise and cools slowly at night, and so has such a wave of a fifth the size or
// more.
//
//   error = a(m) sin(2 pi t / 6 h) + b(m) cos(2 pi t / 6 h), as in daily_wave.hpp
#include "daily_wave.hpp"

namespace mwcdr::merge {
namespace {

class SixHourWave : public DailyWave {
 public:
  explicit SixHourWave(const mwcdr_merge& merge) : DailyWave(merge, 6) {}

  static StepInfo info() {
    return {.name = "diurnal-6h",
            .summary = "A term of the merge: a 6-hour wave in the crossing time",
            .options = options_with({"six_hour_share", MWCDR_OPTION_NUMBER, "0.25",
                                     "this wave's prior, as a share of diurnal_prior"})};
  }

  TermDesign design() const override {
    TermDesign design = wave_design(key("six_hour_share").number(1e-6, 1));
    design.variable = "diurnal_6h_coefficient";
    design.label = "6-hour wave";
    design.long_name = "6-hour wave in the error of the model diurnal adjustment";
    return design;
  }

  // Its prior holds what the overlaps leave open, and `diurnal` tells the user what is lacking.
  void judge(int family, std::span<int8_t> fitted) {
    constexpr double kHeldAtZero = 1e6;
    constexpr double kNothingLeft = 1.1e-6;  // K^2; a further wave could then only do harm
    const bool is_needed =
        what_is_lacking(family).empty() && trial(family, true, kHeldAtZero).variance > kNothingLeft;
    fitted[family] = is_needed ? 1 : 0;
  }
};

}  // namespace

const mwcdr_step* six_hour_term() { return describe_term<SixHourWave>(); }

}  // namespace mwcdr::merge
