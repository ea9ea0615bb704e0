// What is laid out as a satellite grid is found again by its view, and so is a user's bare grid.
#include <gtest/gtest.h>
#include <mwcdr/host.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/satellite_grid.hpp>
#include <mwcdr/zonal_means.hpp>

namespace mwcdr {
namespace {

const std::vector<int> kMonths = {month_number(2004, 1), month_number(2004, 2)};

class Grid : public testing::Test {
 protected:
  void SetUp() override { dataset_api = mwcdr_dataset_functions(); }

  static Dataset users_own() {
    Dataset data("grid");
    data.set_text("platform", "NOAA-9");
    data.set_text("instrument", "msu");
    add_month_coordinate(data, kMonths);
    add_cell_coordinates(data);
    data.set_dimension("branch", 1);
    data.add<float>("brightness_temperature", {"time", "branch", "latitude", "longitude"});
    return data;
  }
};

TEST_F(Grid, TheViewFindsWhatWasLaidOut) {
  const GridProcessing processing{
      "MSU", "v4", {{2, 1.1}, {4, -0.1}}, Branches::kLeftRight, "antenna", "nominal", 12};
  Dataset data = make_satellite_grid({"NOAA-9", "X", processing, kMonths});
  const SatelliteGrid grid(data);
  EXPECT_EQ(grid.processing, processing);
  EXPECT_EQ(grid.months, kMonths);
  grid.maps[1].branch_weight[kCells + 5] = 0.5;
  EXPECT_EQ(data.variable("branch_weight").span<float>()[3 * kCells + 5], 0.5);

  PentadMeans pentads(kMonths);
  pentads.mean[pentads.index(1, kLowLandSurface, 2, 3)] = 250;
  add_pentad_means(data, pentads);
  EXPECT_EQ(data.variable("pentad_mean").span<float>()[((3 + 1) * 7 + 2) * 72 + 3], 250);
  EXPECT_EQ(read_pentad_means(data).of_year,
            (std::vector{1, 2, 3, 4, 5, 6, 7, 7, 8, 9, 10, 11, 12, 0}));
}

TEST_F(Grid, WhatAUsersOwnGridLacksIsEmpty) {
  const Dataset data = users_own();
  const SatelliteGrid grid(data);
  EXPECT_EQ(grid.processing, GridProcessing{"MSU"});
  EXPECT_EQ(grid.maps[1].temperature.size(), kCells);
  EXPECT_TRUE(grid.maps[1].count.empty() && grid.land_fraction.empty());
  EXPECT_TRUE(read_view_means(data).empty() && read_pentad_means(data).empty());
}

TEST_F(Grid, OtherShapesAndHalfStatedSumsAreRefused) {
  Dataset turned = users_own();
  turned.add<int32_t>("count", {"time", "branch", "longitude", "latitude"});
  turned.add<float>("view_mean", {"time", "latitude"});
  EXPECT_THROW(SatelliteGrid{turned}, BadInput);
  EXPECT_THROW(read_view_means(turned), BadInput);
  Dataset summed = users_own();
  summed.set_numbers("channel_weights", std::vector{1.1, -0.1});
  EXPECT_THROW(SatelliteGrid{summed}, BadInput);
}

}  // namespace
}  // namespace mwcdr
