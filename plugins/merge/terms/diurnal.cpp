// The diurnal term (RSS C-ATBD 3.4.1.2): what the model's diurnal adjustment leaves as an orbit
// drifts. The mean of both nodes keeps only the 12-hour wave, so for crossing time t and month m
//
//   error = a(m) sin(2 pi t / 12 h) + b(m) cos(2 pi t / 12 h)
//   a(m)  = a0 + a1 sin(2 pi m / 12) + a2 cos(2 pi m / 12), and likewise b(m)
//
// Each family has its own coefficients, by latitude and surface.
#include <cmath>
#include <mwcdr/constants.hpp>

#include "terms.hpp"

namespace mwcdr::merge {
namespace {

class Diurnal : public Term {
 public:
  using Term::Term;

  static StepInfo info() {
    return {
        .name = "diurnal",
        .summary = "A term of the merge: a 12-hour wave in the crossing time",
        .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.2",
        .options = {
            {"diurnal_bands", MWCDR_OPTION_INTEGER, "1", "rows from which each row is fitted"},
            {"diurnal_prior", MWCDR_OPTION_NUMBER, "",
             "two standard deviations of the coefficients: over ocean and over land", "K"},
            {"seasonal_share", MWCDR_OPTION_NUMBER, "1", "that prior's share for a1, a2, b1, b2"},
        }};
  }

  TermDesign design() const override {
    return {.variable = "diurnal_coefficient",
            .label = "diurnal term",
            .long_name = "error of the model diurnal adjustment",
            .units = "K",
            .columns = "a0 a1 a2 b0 b1 b2",
            .amplitude = "a0 b0",
            .group = MWCDR_GROUP_FAMILY,
            .fit = MWCDR_FIT_BANDS,
            .surfaces = MWCDR_SURFACES_APART,
            .band_rows = key("diurnal_bands").odd_rows(),
            .prior = prior()};
  }

  bool basis(const TermSample& sample, std::span<double> values) const override {
    if (std::isnan(sample.crossing_time)) return false;
    const auto [sine, cosine] = wave(sample);
    for (size_t k = 0; k < kSeasonalTerms; ++k) {
      values[kA0 + k] = sine * annual_harmonics(sample.month)[k];
      values[kB0 + k] = cosine * annual_harmonics(sample.month)[k];
    }
    return true;
  }

  void judge(int family, std::span<int8_t> fitted) {
    const std::string cause = obstacle(family);
    fitted[family] = cause.empty() ? 1 : 0;
    if (!cause.empty()) go_without(cause, "the diurnal optimisation is left out");
  }

  // The wave keeps its fitted amplitude, and gets a random phase.
  static void plant(const TermDraw& draw, std::span<Zonal> planted) {
    const double sine = std::sin(draw.phase);
    const double cosine = std::cos(draw.phase);
    for (size_t family = 0; family < planted.size(); family += kColumnCount) {
      for (size_t a = family + kA0; a < family + kB0; ++a) {
        const size_t b = a + kSeasonalTerms;
        for (int slot = 0; slot < kSlots; ++slot) {
          planted[a][slot] = draw.best[a][slot] * cosine - draw.best[b][slot] * sine;
          planted[b][slot] = draw.best[a][slot] * sine + draw.best[b][slot] * cosine;
        }
      }
    }
  }

 private:
  static constexpr size_t kSeasonalTerms = 3;
  static constexpr size_t kA0 = 0;
  static constexpr size_t kB0 = kSeasonalTerms;
  static constexpr size_t kColumnCount = 2 * kSeasonalTerms;

  static constexpr size_t kFewestCalendarMonths = 10;  // to fit an annual cycle
  static constexpr double kLargestError = 0.2;  // K: as large as what the term is there to remove
  static constexpr double kOpenSize = 1;        // K: of a coefficient that nothing settles

  static std::array<double, 2> wave(const TermSample& sample) {
    return {std::sin(sample.crossing_time * kPi / 6), std::cos(sample.crossing_time * kPi / 6)};
  }

  std::vector<double> prior() const {
    const TermKey by_surface = key("diurnal_prior");
    if (by_surface.numbers.size() != 2 || by_surface.numbers[0] <= 0 ||
        by_surface.numbers[1] <= 0) {
      by_surface.refuse("two positive numbers");
    }
    const double share = key("seasonal_share").number(1e-6, 1);
    std::vector<double> prior;
    for (size_t column = 0; column < kColumnCount; ++column) {
      for (const double kelvin : by_surface.numbers) {
        prior.push_back(kelvin * (column % kSeasonalTerms == 0 ? 1 : share));
      }
    }
    return prior;
  }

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
    for (const TermSample* sample : samples()) {
      if (sample->family == family && std::isnan(sample->crossing_time)) {
        return satellites()[sample->satellite].with_months() + " has no equator crossing time";
      }
    }
    const std::vector<TermSatellite> members = satellites_of(family);
    std::string too_short = "the overlaps are too short or too alike to fit the diurnal term of " +
                            list_overlaps(members);
    if (count_calendar_months(overlap_months(members)) < kFewestCalendarMonths) return too_short;
    // What the target factors explain is not noise.
    const double variance = std::fmin(trial(family).variance, trial(family, true).variance);
    if (std::isnan(variance)) return too_short;
    const double pull = variance / (kOpenSize * kOpenSize);
    const TrialFit fit = trial(family, false, pull);
    if (drift_error(family, fit, variance) > kLargestError) return too_short;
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
};

}  // namespace

const mwcdr_step* diurnal_term() { return describe_term<Diurnal>(); }

}  // namespace mwcdr::merge
