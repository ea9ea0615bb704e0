// The diurnal term (RSS C-ATBD 3.4.1.2): what the model's diurnal adjustment leaves as an orbit
// drifts. The mean of both nodes keeps chiefly the 12-hour wave, so for crossing time t and month m
//
//   error = a(m) sin(2 pi t / 12 h) + b(m) cos(2 pi t / 12 h), as in daily_wave.hpp
#include <cmath>

#include "daily_wave.hpp"

namespace mwcdr::merge {
namespace {

class Diurnal : public DailyWave {
 public:
  explicit Diurnal(const mwcdr_merge& merge) : DailyWave(merge, 12) {}

  static StepInfo info() {
    return {
        .name = "diurnal",
        .summary = "A term of the merge: a 12-hour wave in the crossing time",
        .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.2",
        .options = options_with({"diurnal_optional", MWCDR_OPTION_FLAG, "false",
                                 "warn, and do not refuse, if the overlaps cannot support it"})};
  }

  TermDesign design() const override {
    TermDesign design = wave_design(1);
    design.variable = "diurnal_coefficient";
    design.label = "diurnal term";
    design.long_name = "error of the model diurnal adjustment";
    return design;
  }

  void judge(int family, std::span<int8_t> fitted) {
    const std::string cause = obstacle(family);
    const std::string instead = "the diurnal optimisation is left out";
    fitted[family] = cause.empty() ? 1 : 0;
    if (cause.empty()) return;
    is_optional_ ? warn(cause + ", so " + instead) : go_without(cause, instead);
  }

 private:
  static constexpr double kLargestError = 0.2;  // K: as large as what the term is there to remove
  static constexpr double kOpenSize = 1;        // K: of a coefficient that nothing settles

  // The largest standard error, in K, of the change that the term makes over a satellite's life.
  double drift_error(int family, const TrialFit& fit, double variance) const {
    std::map<int, std::array<double, 2>> at_launch;
    double most = 0;
    for (const TermSample* sample : samples()) {
      if (sample->family != family) continue;
      const auto now = wave(*sample);
      const auto& then = at_launch.try_emplace(sample->satellite, now).first->second;
      const double sine = now[0] - then[0];
      const double cosine = now[1] - then[1];
      most = std::max(most, sine * sine * fit.covariance(kA0, kA0) +
                                2 * sine * cosine * fit.covariance(kA0, kB0) +
                                cosine * cosine * fit.covariance(kB0, kB0));
    }
    return std::sqrt(most * variance);
  }

  // Why the family's term cannot be fitted; "" if it can.
  std::string obstacle(int family) const {
    if (std::string lack = what_is_lacking(family); !lack.empty()) return lack;
    // What the target factors explain is not noise.
    const double variance = std::fmin(trial(family).variance, trial(family, true).variance);
    if (std::isnan(variance)) return too_short(family);
    const double pull = variance / (kOpenSize * kOpenSize);
    const TrialFit fit = trial(family, false, pull);
    if (drift_error(family, fit, variance) > kLargestError) return too_short(family);
    for (size_t column = 0; column < kColumnCount; ++column) {
      // The data have at least halved this coefficient's standard deviation.
      if (fit.covariance(column, column) * pull < 0.25) continue;
      note("the crossing times of " + families()[family] +
           " settle only part of the diurnal term; the rest, which hardly changes with time, is "
           "held near zero");
      break;
    }
    return "";
  }

  bool is_optional_ = key("diurnal_optional").flag();
};

}  // namespace

const mwcdr_step* diurnal_term() { return describe_term<Diurnal>(); }

}  // namespace mwcdr::merge
