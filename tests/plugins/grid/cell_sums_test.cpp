// The sums by cell, view and pentad against values worked by hand, and the fast kernels against
// the plain functions.
#include "fast/cell_sums.hpp"

#include <gtest/gtest.h>

#include <random>

#include "month_sums.hpp"

namespace mwcdr::grid {
namespace {

struct Scans {
  LayerSwath layer() const {
    return {cells.size() / ascending.size(),
            cells,
            ascending,
            kelvin,
            target,
            diurnal,
            view_weights,
            taper};
  }

  std::vector<int32_t> cells{};
  std::vector<int8_t> ascending{};
  std::vector<float> kelvin{}, target{}, diurnal{};
  std::vector<double> view_weights{};
  std::vector<float> taper{};
};

using Sums = std::array<double, 6>;

// Weight, count, temperature, diurnal adjustment, and the target temperature's weight and sum.
Sums sums_at(const CellSums& cells, int branch, int cell) {
  const int i = branch * kCells + cell;
  const CellSum& sum = cells.sums[i];
  return {sum.weight, cells.count(i), sum.kelvin, sum.diurnal, cells.target_weight(i), sum.target};
}

TEST(CellSums, EachFootprintGoesToItsCellInTheBranchOfItsScan) {
  const Scans scans{.cells = {7, 7, -1, 7, 8, 8, 7, 7, 7, 7, 7, 7},
                    .ascending = {1, 1, 0, -1},
                    .kelvin = {250, 252, 999, 254, kMissing, 240, 230, kMissing, 231, 9, 9, 9},
                    .target = {280, kMissing, 290, 9},
                    .diurnal = {1, 2, 9, 4, 9, 8, -1, 9, -2, 9, 9, 9}};
  CellSums cells;
  for (size_t scan = 0; scan < 4; ++scan) EXPECT_EQ(add_scan(scans.layer(), scan, cells), scan < 3);
  EXPECT_EQ(sums_at(cells, 0, 7), (Sums{3, 3, 756, 7, 2, 560}));
  EXPECT_EQ(sums_at(cells, 0, 8), (Sums{1, 1, 240, 8, 0, 0}));
  EXPECT_EQ(sums_at(cells, 1, 7), (Sums{2, 2, 461, -3, 2, 580}));
}

TEST(CellSums, AHalfScanGoesOnceToEachOfItsCellsWithItsTaper) {
  const Scans scans{.cells = {1, 1, 2, 3, 4, 5, 5},
                    .ascending = {-1},
                    .kelvin = {260, 270},
                    .target = {280},
                    .diurnal = {1, 2, 4, 9, 8, 4, 2},
                    .view_weights = {-1, 0.5, 1.5},
                    .taper = {0.25, 0.5, 0, kMissing, 1, 1, 1}};
  CellSums cells;
  EXPECT_TRUE(add_scan(scans.layer(), 0, cells));
  EXPECT_EQ(sums_at(cells, 0, 1), (Sums{0.25, 1, 65, 1.5, 0.25, 70}));  // diurnal: -1 + 1 + 6
  EXPECT_EQ(sums_at(cells, 0, 2), Sums{});
  for (const int cell : {4, 5}) EXPECT_EQ(sums_at(cells, 1, cell), (Sums{1, 1, 270, 12, 1, 280}));
}

TEST(CellSums, APentadHasWhatWasAddedDuringItBySurfaceAndLatitude) {
  std::vector<float> land(kCells), height(kCells, 1500);
  land[kColumns + 1] = 0.5;
  const std::vector<uint8_t> bands = bands_of(land, height);
  LayerSums sums(bands);
  sums.enter_pentad(0);
  sums.cells.add(0, kColumns, {250, 0, 280}, 1);
  sums.enter_pentad(2);
  sums.cells.add(1, kColumns + 1, {240, 0, 280}, 0.5);
  sums.enter_pentad(0);
  sums.cells.add(1, kColumns + 2, {254, 0, kMissing}, 1);
  sums.enter_pentad(-1);
  const auto at = [&](int slot, int surface) {
    const BandSum& sum = sums.pentads[slot * kBands + surface * kRows + 1];
    return std::array{sum.count, sum.weight, sum.kelvin, sum.target_weight, sum.target};
  };
  EXPECT_EQ(at(0, kOceanSurface), (std::array<double, 5>{2, 2, 504, 1, 280}));
  EXPECT_EQ(at(2, kHighLandSurface), (std::array<double, 5>{1, 0.5, 120, 0.5, 140}));
  EXPECT_EQ(at(2, kOceanSurface), (std::array<double, 5>{}));
}

class RandomScans {
 public:
  explicit RandomScans(size_t seed) : random_(seed) {}

  // A tenth are missing.
  std::vector<float> values(size_t count, float least, float most) {
    std::vector<float> drawn(count);
    for (float& value : drawn)
      value = random_() % 10 == 0 ? kMissing : std::uniform_real_distribution(least, most)(random_);
    return drawn;
  }
  template <class T>
  std::vector<T> choices(size_t count, const std::vector<T>& among) {
    std::vector<T> drawn(count);
    for (T& value : drawn) value = among[random_() % among.size()];
    return drawn;
  }
  // `half` is 0 for a layer of footprints. The cells include both poles on both sides of 0 east.
  Scans scans(size_t views, size_t half) {
    constexpr size_t kScans = 24;
    const size_t size = kScans * views;
    Scans made{
        choices<int32_t>(size, {-1, 0, kColumns - 1, 5000, 5001, kCells - kColumns, kCells - 1}),
        choices<int8_t>(kScans, {1, 1, 0, 0, -1}),
        values(half > 0 ? 2 * kScans : size, 180, 300),
        values(random_() % 4 == 0 ? 0 : kScans, 270, 300),
        values(random_() % 4 == 0 ? 0 : size, -3, 3),
        choices<double>(half, {-1.5, 0.3, 2}),
        choices<float>(half > 0 ? size : 0, {0, 0.3F, 0.7F, 1, 1, 1, 1, kMissing})};
    // Seldom missing, since one such value hides every other in its cell.
    for (float& value : made.diurnal) value = std::isnan(value) && random_() % 200 > 0 ? 0 : value;
    return made;
  }

 private:
  std::mt19937 random_;
};

template <class Sum>
bool same_bits(const std::vector<Sum>& first, const std::vector<Sum>& second, size_t count) {
  return std::ranges::equal(std::as_bytes(std::span(first).first(count)),
                            std::as_bytes(std::span(second).first(count)));
}

void expect_same_sums(const Scans& scans) {
  CellSums plain, quick;
  for (size_t scan = 0; scan < scans.ascending.size(); ++scan)
    ASSERT_EQ(fast::add_scan(scans.layer(), scan, quick), add_scan(scans.layer(), scan, plain));
  EXPECT_TRUE(same_bits(quick.sums, plain.sums, kBranchCells));
  EXPECT_TRUE(same_bits(quick.rare, plain.rare, kBranchCells));
}

TEST(FastCellSums, GiveTheBitsOfTheDefinitionForScansOfEveryWidth) {
  for (size_t views = 1; views <= 40; ++views) {
    SCOPED_TRACE(views);
    expect_same_sums(RandomScans(views).scans(views, 0));
  }
}

TEST(FastCellSums, GiveTheBitsOfTheDefinitionForHalfScansOfEveryWidth) {
  for (size_t half = 1; half <= 28; ++half) {
    SCOPED_TRACE(half);
    expect_same_sums(RandomScans(half).scans(2 * half + half % 3, half));
  }
}

TEST(ViewSums, AreByBandAndView) {
  const std::vector<uint8_t> bands =
      bands_of(std::vector<float>(kCells), std::vector<float>(kCells));
  ViewSums views(2);
  EXPECT_TRUE(views.empty());
  add_views(ViewSums::find_places(std::vector{0, kColumns, 1, -1, 2, kColumns}, 2, bands),
            std::vector<float>{250, 240, 251, 9, kMissing, 241}, views.sums);
  const auto at = [&](int row, int view) {
    return std::array{views.sums[2 * row + view].kelvin, views.sums[2 * row + view].count};
  };
  EXPECT_EQ(at(0, 0), (std::array{501.0, 2.0}));
  EXPECT_EQ(at(1, 1), (std::array{481.0, 2.0}));
  EXPECT_EQ(at(0, 1), (std::array{0.0, 0.0}));
}

TEST(FastViewSums, GiveTheBitsOfTheDefinitionForEveryLength) {
  for (size_t size = 0; size <= 40; ++size) {
    RandomScans random(size);
    const std::vector<int32_t> places = random.choices<int32_t>(size, {-1, 0, 1, kBands - 1});
    const std::vector<float> kelvin = random.values(size, 180, 300);
    ViewSums plain(1), quick(1);
    add_views(places, kelvin, plain.sums);
    fast::add_views(places, kelvin, quick.sums);
    EXPECT_TRUE(same_bits(quick.sums, plain.sums, kBands)) << size;
  }
}

}  // namespace
}  // namespace mwcdr::grid
