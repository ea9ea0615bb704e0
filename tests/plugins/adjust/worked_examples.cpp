// The plain angle and diurnal functions, against values worked by hand.
#include <gtest/gtest.h>

#include <mwcdr/calendar.hpp>

#include "science/angle.hpp"
#include "science/diurnal.hpp"
#include "science/table_terms.hpp"

namespace mwcdr::adjust {
namespace {

TEST(Angle, TheIncidenceFollowsTheHeightTheRollAndTheEarthsShape) {
  // sin(incidence) = 1.2 sin(30) = 0.6 on the equator. At the pole R is 6399.594 km.
  EXPECT_NEAR(incidence_from_height(30, 0, 0.2 * 6378.137, 0), 36.869898, 1e-6);
  EXPECT_NEAR(incidence_from_height(-31, 1, 0.2 * 6399.594, -90), -36.869898, 1e-5);
  EXPECT_NEAR(incidence_from_zenith(30, 0, 36.869898), 36.869898, 1e-6);
  EXPECT_NEAR(incidence_from_zenith(30, 15, 36.869898), 58.051941, 1e-5);  // 1.2 sin(45)
}

TEST(Angle, TheLimbEffectIsAPolynomialInTheVersine) {
  const std::vector<double> terms = {-16, -8, 8, 32};
  EXPECT_EQ(limb_effect(terms, 0), 0);
  EXPECT_NEAR(limb_effect(terms, 60), -8 - 2 + 1 + 2, 1e-12);  // v = 1/2
  EXPECT_NEAR(limb_effect(terms, -90), 16, 1e-12);
}

TEST(Angle, ASatelliteThatHasSunkSeesTooWarmAndIsCooled) {
  const std::vector<double> terms = {-20, 0, 0, 0};
  // cos(53.130102) = 0.6, so the model gives -8 K where -10 K is nominal.
  const AngleAdjustment adjustment = angle_adjustment(terms, 60, 53.130102, 0.25, 0.5);
  EXPECT_NEAR(adjustment.to_nominal, -2 + 0.25, 1e-6);
  EXPECT_NEAR(adjustment.to_nadir, 10 + 0.5, 1e-12);
}

TEST(Diurnal, LocalTimeWrapsAtMidnightAndTheDateLine) {
  const double three_utc = time_of(2011, 6, 21, 3 * 3600);
  EXPECT_NEAR(local_solar_hour(three_utc, 30), 5, 1e-9);
  EXPECT_NEAR(local_solar_hour(three_utc, -90), 21, 1e-9);
  for (const double longitude : {-180, 180})
    EXPECT_NEAR(local_solar_hour(three_utc, longitude), 15, 1e-9);
}

TEST(Diurnal, TheCycleHasSixHarmonicsThatChangeWithTheSlant) {
  std::vector<double> terms = {1, 2, 4, 8, 16, 32, 0, 0, 0, 0, 0, 0, -4, 0, 0, 0, 0, 8};
  terms.resize(kDiurnalTable.terms);
  EXPECT_NEAR(diurnal_cycle(terms, 0, 0), 1 + 4 + 16, 1e-12);
  EXPECT_NEAR(diurnal_cycle(terms, 6, 0), 2 - 4 - 32, 1e-12);
  EXPECT_NEAR(diurnal_cycle(terms, 3, 0), 8 + (1 + 2 - 16 + 32) * 0.70710678, 1e-6);
  EXPECT_NEAR(diurnal_cycle(terms, 0, 30), 21 - 1, 1e-12);  // sin^2 is 1/4
  EXPECT_NEAR(diurnal_cycle(terms, 6, 30), -34 - 2, 1e-12);
  EXPECT_NEAR(diurnal_adjustment(terms, 0, 6, 30), 20 + 36, 1e-12);

  terms = {0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 4};
  EXPECT_NEAR(diurnal_cycle(terms, 1, 30), 0.5 + 2 + 1, 1e-12);  // cos 4x is 1/2, and sin 6x is 1
}

TEST(TableTerms, LieBetweenMidMonthsUnlessTheNeighbourIsLacking) {
  AdjustmentTable table(kAngleTable, "MSU", {2}, {0, 1});
  for (const size_t zone : {0, 1}) {
    std::ranges::fill(table.at(0, 0, zone), zone == 0 ? 9 : 31);
    std::ranges::fill(table.at(0, 11, zone), zone == 0 ? 9 : 62);
  }
  const auto on = [&](int month, int day) {
    return terms_at(table, 2, months_around(time_of(2001, month, day, 60)), 1)[3];
  };
  EXPECT_DOUBLE_EQ(on(1, 16), 31);
  EXPECT_DOUBLE_EQ(on(1, 1), 31 + 15);  // 15 of the 31 days back to mid-December
  EXPECT_DOUBLE_EQ(on(12, 26), 62 - 10);
  EXPECT_DOUBLE_EQ(on(1, 31), 31);
  EXPECT_THROW(on(2, 1), Error);
}

}  // namespace
}  // namespace mwcdr::adjust
