// Which cell a position falls in: on edges, across the meridian, and off the Earth.
#include <gtest/gtest.h>

#include <cmath>
#include <mwcdr/cells.hpp>

namespace {

using mwcdr::kColumns;
using mwcdr::kRows;

// In each place of a run, since the first ones are done by vector instructions and the last not.
int cell_at(float latitude, float longitude) {
  std::vector<int32_t> cells(13);
  mwcdr::find_cells(std::vector<float>(13, latitude), std::vector<float>(13, longitude), cells);
  EXPECT_EQ(std::count(cells.begin(), cells.end(), cells[0]), 13);
  return cells[0];
}

TEST(Cells, AnEdgeBelongsToTheCellNorthOfItAndTheNextFloatBelowDoesNot) {
  for (int row = 1; row < kRows; ++row) {
    const float edge = -90 + 2.5F * row;
    EXPECT_EQ(cell_at(edge, 1), row * kColumns);
    EXPECT_EQ(cell_at(std::nextafter(edge, -100.F), 1), (row - 1) * kColumns);
  }
  EXPECT_EQ(cell_at(-90, 1), 0);
  EXPECT_EQ(cell_at(90, 1), (kRows - 1) * kColumns);
}

TEST(Cells, LongitudesWrapFromEitherConvention) {
  for (int column = -kColumns / 2 + 1; column <= kColumns; ++column) {
    const float edge = 2.5F * column;
    EXPECT_EQ(cell_at(-89, edge), (column + kColumns) % kColumns);
    EXPECT_EQ(cell_at(-89, std::nextafter(edge, -400.F)), (column + kColumns - 1) % kColumns);
  }
  EXPECT_EQ(cell_at(-89, -180), kColumns / 2);
}

TEST(Cells, WhatIsMissingOrOffTheEarthHasNoCell) {
  for (const float latitude : {mwcdr::kMissing, 90.001F, -90.001F, 1e30F})
    EXPECT_EQ(cell_at(latitude, 0), -1);
  for (const float longitude : {mwcdr::kMissing, 360.001F, -180.001F, -HUGE_VALF})
    EXPECT_EQ(cell_at(0, longitude), -1);
}

}  // namespace
