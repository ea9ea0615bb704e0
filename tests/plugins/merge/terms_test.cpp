// The built-in terms through their C tables: their bases, and fits to planted errors.
#include "terms/terms.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "fit/estimator.hpp"
#include "fit/support.hpp"
#include "made_constellation.hpp"

namespace mwcdr::merge {
namespace {

enum { kOffsets, kTarget, kDiurnal, kScene };

// The four terms on a constellation, with the given ones fitted.
struct MadeFit {
  MadeFit(std::vector<SatelliteSeries> satellites, const std::vector<int>& steps,
          const Solving& solving = stepwise_solving(), const Names& references = {})
      : constellation(made_constellation(std::move(satellites))),
        rules{prepared_terms(), steps, &solving, references},
        model(constellation, rules.terms, 1),
        support(find_support(model, rules, log)),
        parameters(Estimator({model, rules, support}).parameters()) {}

  Terms prepared_terms() {
    const Settings table = Settings::parse("diurnal_prior = [10, 10]", "test.toml");
    const MethodKeys keys({&table});
    Terms terms;
    for (const mwcdr_step* term : {offsets_term(), target_term(), diurnal_term(), scene_term()}) {
      terms.push_back(std::make_shared<ModelTerm>(
          TermOffer{term, "test"}, TermSetting{{nullptr, nullptr}, keys, false, "TMT", {}}));
      terms.back()->prepare(constellation, log);
    }
    return terms;
  }

  MergeLog log = silent_log();
  Constellation constellation;
  FitRules rules;
  Model model;
  Support support;
  Parameters parameters;
};

// `error` takes the sample, which it may change, and the land fraction of a cell.
template <class Fault>
SatelliteSeries with_error(SatelliteSeries series, const Fault& error) {
  const Map land = made_land();
  for (auto& [month, sample] : series.months) {
    for (int cell = 0; cell < kCells; ++cell) {
      sample.temperature[cell] += static_cast<float>(error(sample, cell, land[cell]));
    }
  }
  return series;
}

TEST(Terms, TheDiurnalBasisIsThatOfTheAtbd) {
  SatelliteSeries series = made_satellite("a", 2, 1);  // March: sin 1, cos 0
  series.months.begin()->second.crossing_time = 13;    // 30 degrees into the 12-hour wave
  const MadeFit fit({series}, {});
  const std::span<const double> basis = fit.model.basis(kDiurnal).of_sample(0).uniform;
  const std::array expected{0.5, 0.5, 0.0, std::sqrt(0.75), std::sqrt(0.75), 0.0};
  ASSERT_EQ(basis.size(), expected.size());
  for (size_t k = 0; k < expected.size(); ++k) EXPECT_NEAR(basis[k], expected[k], 1e-12) << k;
}

TEST(Terms, OffsetsSumToZeroOrVanishAtTheReference) {
  const auto bias = [](Sample&, int, float land) { return 0.5 + land; };
  const std::vector satellites{made_satellite("a", 0, 2),
                               with_error(made_satellite("b", 1, 2), bias)};
  const MadeFit free(satellites, {kOffsets});
  EXPECT_NEAR(free.parameters[kOffsets][0][slot_of(kOcean, 9)], -0.25, 1e-5);
  EXPECT_NEAR(free.parameters[kOffsets][1][slot_of(kLand, 9)], 0.75, 1e-5);
  const MadeFit held(satellites, {kOffsets}, stepwise_solving(), {"b"});
  EXPECT_NEAR(held.parameters[kOffsets][0][slot_of(kLand, 9)], -1.5, 1e-5);
  EXPECT_EQ(held.parameters[kOffsets][1], Zonal{});
}

TEST(Terms, SceneFactorsAreFoundAboutTheirMean) {
  const auto seasons = [](double gain) {
    return [gain](Sample& sample, int cell, float) {
      return gain * row_latitude(cell / kColumns) / 9 * annual_harmonics(sample.month)[1];
    };
  };
  const MadeFit fit({with_error(made_satellite("a", 0, 12), seasons(1.01)),
                     with_error(made_satellite("b", 0, 12), seasons(0.99))},
                    {kOffsets, kScene});
  EXPECT_NEAR(fit.parameters[kScene][0][0], 0.01, 1e-5);
  EXPECT_NEAR(fit.parameters[kScene][1][0], -0.01, 1e-5);
}

// The first one's target warms as its orbit drifts, so each error resembles the other.
std::vector<SatelliteSeries> entangled_pair() {
  const auto errors = [](Sample& sample, int cell, float) {
    const double age = sample.month - kStart;
    const double swing = 0.1 * age + std::sin(1.7 * age);
    sample.crossing_time = 13 + 0.15 * age;
    sample.target[cell] = static_cast<float>(285 + swing);
    return 0.03 * swing + 0.4 * std::sin(sample.crossing_time * std::numbers::pi / 6);
  };
  const auto steady = [](Sample&, int, float) { return 0.4 * std::sqrt(0.75); };
  return {with_error(made_satellite("a", 0, 24), errors),
          with_error(made_satellite("b", 0, 24), steady)};
}

TEST(Terms, OnlyJointSolvingSeparatesTargetFromDiurnal) {
  const std::vector<int> steps{kTarget, kDiurnal, kOffsets};
  const MadeFit joint(entangled_pair(), steps, joint_solving());
  EXPECT_NEAR(joint.parameters[kTarget][0][0], 0.03, 1e-4);
  EXPECT_NEAR(joint.parameters[kDiurnal][0][slot_of(kLand, 40)], 0.4, 1e-3);
  EXPECT_FALSE(joint.support.fitted[kTarget][1]);  // its target never changes
  for (const Zonal& left : joint.model.residuals(joint.parameters, joint.constellation.observed)) {
    EXPECT_NEAR(left[slot_of(kOcean, 40)], 0, 1e-4);
  }
  EXPECT_GT(std::abs(MadeFit(entangled_pair(), steps).parameters[kTarget][0][0] - 0.03), 0.01);
}

TEST(Terms, TooShortAnOverlapIsRefusedByName) {
  std::vector<SatelliteSeries> satellites = entangled_pair();
  satellites[1] = made_satellite("b", 21, 6);
  try {
    const MadeFit fit(satellites, {kTarget});
    FAIL() << "three months gave a target factor";
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find("a (overlap in 1991-10 to 1991-12)"),
              std::string::npos);
  }
}

}  // namespace
}  // namespace mwcdr::merge
