// The land mask against known places, a count of its pixels, and the Earth's land area.
#include <gtest/gtest.h>

#include <cmath>
#include <mwcdr/surface.hpp>

namespace {

const mwcdr::LandMask& mask() {
  static const auto table = mwcdr::LandMask::read("products/surface/land_mask.nc");
  return table;
}

float count_pixel_by_pixel(float latitude, float longitude, int reach) {
  int land = 0;
  for (int i = -reach; i <= reach; ++i) {
    for (int j = -reach; j <= reach; ++j) {
      land += mask().is_land(latitude + i / 16.0F, longitude + j / 16.0F) ? 1 : 0;
    }
  }
  return land / static_cast<float>((2 * reach + 1) * (2 * reach + 1));
}

TEST(LandMask, KnowsPlaces) {
  EXPECT_TRUE(mask().is_land(48.85, 2.35));    // Paris
  EXPECT_TRUE(mask().is_land(19.6, -155.5));   // Hawaii
  EXPECT_TRUE(mask().is_land(-90, 360));       // South Pole
  EXPECT_TRUE(mask().is_land(-81, 180));       // Ross Ice Shelf
  EXPECT_FALSE(mask().is_land(90, 0));         // North Pole
  EXPECT_FALSE(mask().is_land(47.6, 272.5));   // Lake Superior
  EXPECT_FALSE(mask().is_land(-48.85, 2.35));  // South Atlantic
}

TEST(LandMask, BoxesMatchACountAcrossCoastsAndMeridians) {
  for (const auto& [latitude, longitude] :
       {std::pair{50.53F, 0.03F}, {50.53F, -0.22F}, {-16.53F, 179.97F}, {37.97F, 23.97F}}) {
    for (const int reach : {0, 5, 40}) {
      EXPECT_EQ(mask().land_fraction(latitude, longitude, reach / 16.0F, reach / 16.0F),
                count_pixel_by_pixel(latitude, longitude, reach));
    }
  }
}

TEST(LandMask, HasTheLandAreaOfTheEarth) {
  double land = 0;
  for (int row = 0; row < 2880; ++row) {
    const float latitude = (row + 0.5F) / 16 - 90;
    land += mask().land_fraction(latitude, 0, 0, 1000) * std::cos(latitude * M_PI / 180);
  }
  EXPECT_NEAR(land * M_PI / 2880 / 2, 0.29, 0.005);
}

TEST(LandMask, RefusesWhatIsImpossible) {
  EXPECT_TRUE(std::isnan(mask().land_fraction(NAN, 0, 1, 1)));
  EXPECT_TRUE(std::isnan(mask().land_fraction(0, 1e9, 1, 1)));
  EXPECT_TRUE(std::isnan(mask().land_fraction(0, 0, NAN, 1)));
  const std::vector<double> two{2};
  EXPECT_THROW(mwcdr::LandMask(two, two), mwcdr::BadInput);
}

}  // namespace
