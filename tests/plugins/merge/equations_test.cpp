// Zonal means, pairs and their weights, against values worked by hand.
#include "fit/equations.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "made_constellation.hpp"

namespace mwcdr::merge {
namespace {

TEST(SurfaceSplit, FindsOceanAndLandThroughCoastalCells) {
  const Map land = made_land();
  Map map(kCells);
  for (int cell = 0; cell < kCells; ++cell) map[cell] = 1 + 3 * land[cell];
  std::fill_n(map.begin(), kColumns, kMissing);
  std::fill_n(map.begin() + kColumns, 49, kMissing);  // the second row keeps only its ocean
  const SurfaceSplit split(map, land);
  const Zonal means = split.means(map);
  EXPECT_NEAR(means[slot_of(kOcean, 30)], 1, 1e-5);
  EXPECT_NEAR(means[slot_of(kLand, 30)], 4, 1e-5);
  EXPECT_NEAR(split.area()[slot_of(kLand, 30)] / cell_area(30), 48.5, 1e-4);
  EXPECT_EQ(split.area()[slot_of(kOcean, 0)], 0);
  EXPECT_EQ(split.area()[slot_of(kLand, 1)], 0);
  EXPECT_NEAR(split.area()[slot_of(kOcean, 1)] / cell_area(1), 95, 1e-4);
}

TEST(Constellation, PairsShareAMonthAndChainsFollowThem) {
  const Constellation constellation = made_constellation(
      {made_satellite("late", 9, 2), made_satellite("early", 0, 3), made_satellite("mid", 2, 2)});
  ASSERT_EQ(constellation.pairs.size(), 1);
  EXPECT_EQ(constellation.month(constellation.pairs[0]), kStart + 2);
  EXPECT_EQ(constellation.satellites[1].name, "mid");
  EXPECT_EQ(constellation.satellites[1].overlap_months, std::vector{kStart + 2});
  EXPECT_EQ(find_chains(constellation), (std::vector{0, 0, 2}));
}

TEST(Constellation, ADifferenceIsOverTheCellsThatBothHave) {
  SatelliteSeries first = made_satellite("first", 0, 1);
  SatelliteSeries second = made_satellite("second", 0, 1);
  first.months[kStart].temperature.assign(kCells, 250.5);
  first.months[kStart].temperature[30 * kColumns + 100] = 300;
  second.months[kStart].temperature[30 * kColumns + 100] = kMissing;
  EXPECT_NEAR(made_constellation({first, second}).observed[0][slot_of(kOcean, 30)], 0.5, 1e-6);
}

TEST(Rows, ThreeSatellitesMakeTwoIndependentDifferences) {
  const Constellation constellation = made_constellation(
      {made_satellite("a", 0, 2), made_satellite("b", 0, 2), made_satellite("c", 1, 1)});
  const Rows rows = correlated_rows(constellation, [](const Pair&) { return true; }, {0.01});
  ASSERT_EQ(rows.pairs.size(), 4);
  EXPECT_DOUBLE_EQ(rows.weights[0], 1.0 / 2);
  for (size_t row = 1; row < 4; ++row) EXPECT_DOUBLE_EQ(rows.weights[row], 1.0 / 3);
  EXPECT_DOUBLE_EQ(std::accumulate(rows.freedom.begin(), rows.freedom.end(), 0.0), 1 + 2);
}

}  // namespace
}  // namespace mwcdr::merge
