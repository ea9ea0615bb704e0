// The making of layers, and the equator crossing time, against values worked by hand.
#include "science/layer_values.hpp"

#include <gtest/gtest.h>

#include <mwcdr/dataset.hpp>

#include "science/crossing_time.hpp"

namespace mwcdr::grid {
namespace {

TEST(LayerValues, ChannelsAreSummedByWeightAndOneMissingValueSpoilsTheSum) {
  const std::vector<float> middle = {250, 260}, upper = {230, kMissing}, stratosphere = {210, 200};
  const std::vector<WeightedValues> channels = {
      {1.538, middle}, {-0.548, upper}, {0.010, stratosphere}};
  const std::vector<float> sums = sum_of_channels(channels);
  EXPECT_FLOAT_EQ(sums[0], 260.56F);  // 384.5 - 126.04 + 2.1
  EXPECT_TRUE(std::isnan(sums[1]));
}

TEST(LayerValues, OnlyTheLayersViewsAreKeptAndAdjusted) {
  const std::vector<float> kelvin = {201, 202, 203, 211, 212, 213}, added = {1, 2, 3, 4, 5, 6};
  std::vector<float> layer(6);
  select_views(kelvin, added, 3, std::vector{0, 2}, layer);
  EXPECT_EQ((std::vector{layer[0], layer[2], layer[3], layer[5]}),
            (std::vector<float>{202, 206, 215, 219}));
  EXPECT_TRUE(std::isnan(layer[1]) && std::isnan(layer[4]));
}

TEST(LayerValues, HalfScansAreWeightedFromEachEdgeInward) {
  const std::vector<float> msu = {240, 244, 247, 249, 0, kMissing, 0, 250, 248, 246, 241};
  const auto [left, right] = half_scans(msu, std::vector{-1.5, -1.5, 2.0, 2.0});
  EXPECT_EQ(left, 266);     // 2 (247 + 249) - 1.5 (240 + 244)
  EXPECT_EQ(right, 265.5);  // 2 (248 + 250) - 1.5 (241 + 246)
}

TEST(LayerValues, TheEquatorwardHalfScanIsTaperedFrom50To60Degrees) {
  const std::vector<float> latitude = {49, 52.5, 56, 59, -66, -63, -61, -57.5};
  std::vector<float> weights(8);
  taper_half_scans(latitude, 4, 2, weights);
  EXPECT_EQ(weights, (std::vector<float>{1, 0.75, 1, 1, 1, 1, 0, 0.25}));
}

TEST(CrossingTime, BothNodesGiveTheNorthboundTimeEvenAcrossMidnightAndTheDateLine) {
  CrossingTimeFit fit;
  const auto add = [&](float north, float west, float east, double utc_hour, bool ascending) {
    const std::vector<float> latitude = {north, north}, longitude = {west, east};
    fit.add(crossing_sample({latitude, longitude}, 3600 * utc_hour, ascending).value());
  };
  add(-10, 179, -179, 12.4, true);  // 00:24 local time, 10 degrees before the equator
  add(10, 14, 16, 22.4, true);      // 23:24, 10 degrees after it
  add(0, -91, -89, 17.9, false);    // 11:54 southbound
  EXPECT_NEAR(fit.hours(), 23.9, 1e-5);
}

}  // namespace
}  // namespace mwcdr::grid
