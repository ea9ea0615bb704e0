// The target term (Mears and Wentz 2009, 3b). A radiometer's nonlinearity lets the temperature of
// its warm calibration target show in what it measures:
//
//   error = factor(satellite) * (target temperature - its mean for the satellite)
//
// Factors are fitted to near-global mean differences. The test of support and the errors planted in
// the draws are the merge's usual ones, with the limits below.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/instrument.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "terms.hpp"

namespace mwcdr::merge {
namespace {

class Target : public Term {
 public:
  static StepInfo info() {
    return {
        .name = "target",
        .summary = "A term of the merge: a factor on the warm target's temperature",
        .citation = "Mears and Wentz 2009, 3b",
        .options = {
            {"target_latitude", MWCDR_OPTION_NUMBER, "90", "edge of the region of the fit",
             "degree"},
            {"target_surface", MWCDR_OPTION_TEXT, "all",
             "its surfaces; apart weighs ocean and land each by its own noise", "",
             "all ocean apart"},
            {"target_factors", MWCDR_OPTION_NUMBER, "", "a table of factors to fix, by platform"},
            {"target_pull", MWCDR_OPTION_NUMBER, "0", "C in the equation C * factor = 0", "K"},
            {"target_prior", MWCDR_OPTION_NUMBER, "", "standard deviation of the factors"},
            {"detrend", MWCDR_OPTION_FLAG, "false", "allow for a trend of each satellite too"},
        }};
  }

  explicit Target(const mwcdr_merge& merge) : Term(merge) {
    read_method_factors();
    read_typed_factors();
  }

  TermDesign design() const override {
    const TermKey prior = key("target_prior");
    const bool detrend = key("detrend").flag() || option("detrend") == "true";
    return {
        .flags = detrend ? MWCDR_TERM_DETREND : 0,
        .variable = "target_factor",
        .label = "target factor",
        .long_name = "error for each K of target temperature",
        .quantity = "target temperature",
        .remedy = "Fix it with --target-factors",
        .basis = MWCDR_BASIS_MAP,
        .fit = MWCDR_FIT_MEAN,
        .surfaces = key("target_surface").choice(),
        .latitude = key("target_latitude").number(kCellDegrees, 90),
        .prior = std::vector<double>(2, prior.texts.empty() ? INFINITY : prior.number(1e-6, 1e6)),
        .pull = pull(),
        .fewest_months = 4,     // two factors, an offset and one to spare
        .largest_error = 0.2};  // K: as large as what the term is there to remove
  }

  bool basis(const TermSample& sample, std::span<double> values) const override {
    if (sample.target == nullptr) return false;
    std::copy_n(sample.target, values.size(), values.begin());
    return true;
  }

  void prepare() {
    std::map<std::string, double> unused = fixed_;
    for (const TermSatellite& satellite : satellites()) {
      if (unused.erase(satellite.name) == 0 || std::isnan(satellite.mean_target)) continue;
      const double factor = fixed_[satellite.name];
      fix(satellite.index, {&factor, 1});
      note(fmt::format("the target factor of {} is fixed at {}", satellite.name, factor));
    }
    // A misspelt name would else change nothing, unseen.
    for (const auto& [name, factor] : unused) {
      if (!platform_fact(context(), name, "platform").empty()) continue;
      warn(fmt::format("\"{}\" is not a known satellite, and has no grid", name));
    }
  }

 private:
  static constexpr double kLargestFactor = 1;  // Real ones are below 0.1.
  static constexpr double kLargestPull = 1e6;

  double pull() const {
    const double methods = key("target_pull").number(0, kLargestPull);
    const double pull = parse_number(option("target-pull")).value_or(methods);
    if (pull < 0 || pull > kLargestPull) throw UsageError("target-pull must be from 0 to 1e6");
    return pull;
  }

  void read_method_factors() {
    const TermKey factors = key("target_factors");
    for (size_t i = 0; i < factors.numbers.size(); ++i) {
      if (factors.names[i].empty()) factors.refuse("a table such as { NOAA-15 = 0.004 }");
      if (std::abs(factors.numbers[i]) > kLargestFactor) factors.refuse("from -1 to 1");
      fixed_[platform_name(context(), factors.names[i])] = factors.numbers[i];
    }
  }

  void read_typed_factors() {
    std::set<std::string> given;
    for (const std::string& entry : split(option("target-factors"), ",;")) {
      const Names sides = split(entry, "=:");
      const auto factor = sides.size() == 2 ? parse_number(sides[1]) : std::nullopt;
      if (!factor) {
        throw UsageError(fmt::format("target-factors: \"{}\" is not like NOAA-15=0.004", entry));
      }
      if (std::abs(*factor) > kLargestFactor) {
        throw UsageError(
            fmt::format("target-factors: in \"{}\", the factor must be from -1 to 1", entry));
      }
      const std::string platform = platform_name(context(), sides[0]);
      if (!given.insert(platform).second) {
        throw UsageError("target-factors: " + platform + " comes twice");
      }
      fixed_[platform] = *factor;
    }
  }

  std::map<std::string, double> fixed_;  // by platform
};

}  // namespace

const mwcdr_step* target_term() { return describe_term<Target>(); }

}  // namespace mwcdr::merge
