// Holds the fast angle and diurnal kernels to the plain functions that define them. If you have
// changed a definition, this fails until fast/ follows; meanwhile, run with --plain.
#include <gtest/gtest.h>
#include <mwcdr/host.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <random>

#include "fast/angle.hpp"
#include "fast/diurnal.hpp"

namespace mwcdr::adjust {
namespace {

constexpr size_t kRegions = 7;

// The parameter is the number of views. With the numbers of scans, it gives every length of tail.
class FastKernels : public testing::TestWithParam<int> {
 protected:
  void SetUp() override {
    dataset_api = mwcdr_dataset_functions();
    for (int view = 0; view < instrument_.views; ++view)
      instrument_.nominal_incidence.push_back(1.15 * std::abs(instrument_.scan_angle(view)));
  }

  double between(double least, double most) {
    return std::uniform_real_distribution(least, most)(random_);
  }
  // One time in four, one of the awkward values.
  float between(double least, double most, const std::vector<float>& awkward) {
    return random_() % 4 == 0 ? awkward[random_() % awkward.size()]
                              : static_cast<float>(between(least, most));
  }

  // Its channels are in another order than the swath's, and it lacks February.
  AdjustmentTable random_table(const TableKind& kind, double amplitude) {
    std::vector<int32_t> zones(kCells);
    for (int32_t& zone : zones) zone = static_cast<int32_t>(random_() % kRegions);
    AdjustmentTable table(kind, "", {9, 7, 5}, zones);
    for (float& value : table.values) value = static_cast<float>(between(-amplitude, amplitude));
    for (size_t channel = 0; channel < 3; ++channel) {
      for (size_t zone = 0; zone < kRegions; ++zone)
        std::ranges::fill(table.at(channel, 1, zone), kMissing);
    }
    return table;
  }

  // It starts shortly before midnight. Some scans have no time, or lie on another day.
  Dataset random_swath(size_t scans, double midnight) {
    Dataset data = make_swath(
        {"", "", "", {5, 6, 9}, {0, 0, 0}, scans, static_cast<size_t>(instrument_.views)});
    const Swath swath(data);
    for (size_t scan = 0; scan < scans; ++scan) {
      swath.time[scan] = midnight + 8 * (static_cast<double>(scan) - 2);
      if (random_() % 25 == 0) swath.time[scan] -= random_() % 2 == 0 ? kMissing : 3e5;
      swath.height[scan] = between(700, 900, {kMissing, 0, 300, 2000});
    }
    for (float& north : swath.latitude) north = between(-90, 90, {-90, 90, 0, 2.5, 91, kMissing});
    for (float& east : swath.longitude) east = between(-180, 180, {-180, 180, 0, 360, kMissing});
    for (float& angle : swath.zenith_angle) angle = between(0, 40, {0, kMissing});
    for (float& kelvin : swath.temperature) kelvin = between(180, 300, {kMissing, 250});
    return data;
  }

  using Adjust = std::function<void(const Swath&, std::span<float>)>;

  // The tolerance is in K. A temperature may also be rounded the other way, by 3e-5 K.
  void expect_agreement(const Adjust& plain, const Adjust& quick, double tolerance) {
    const std::array midnights = {time_of(2001, 1, 1), time_of(2003, 7, 16), time_of(2004, 1, 30)};
    size_t compared = 0;
    for (const size_t scans : {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 600 / instrument_.views}) {
      const Dataset first = random_swath(scans, midnights[scans % 3]);
      const Dataset second = first.clone();
      const Swath expected(first), actual(second);
      std::vector<float> expected_kept(expected.temperature.size(), kMissing);
      std::vector<float> actual_kept = expected_kept;
      plain(expected, expected_kept);
      quick(actual, actual_kept);
      for (size_t i = 0; i < expected_kept.size(); ++i) {
        ASSERT_TRUE(agree(actual.temperature[i], expected.temperature[i], tolerance + 3.1e-5));
        ASSERT_TRUE(agree(actual_kept[i], expected_kept[i], tolerance));
        compared += !std::isnan(expected.temperature[i] + expected_kept[i]);
      }
    }
    EXPECT_GT(compared, 500);
  }

  static testing::AssertionResult agree(float quick, float plain, double tolerance) {
    if (std::abs(quick - plain) <= tolerance || (std::isnan(quick) && std::isnan(plain)))
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "fast/ gives " << quick << ", and science/ " << plain;
  }

  std::mt19937 random_{static_cast<unsigned>(GetParam())};
  Instrument instrument_{"", GetParam(), 8, 100.0 / GetParam(), 3, {}, {}};
  fast::TableWalk walk_;
};

TEST_P(FastKernels, AdjustAnglesAsTheDefinitionDoes) {
  const AdjustmentTable table = random_table(kAngleTable, 30);
  AngleModel model{instrument_, table, {5, 9}, {{}, {}}, [](int month) { return month % 3 - 1.0; }};
  for (ChannelViews& views : model.views) {
    for (int view = 0; view < instrument_.views; ++view) {
      views.offset.push_back(between(-1, 1));
      views.spillover.push_back(between(0, 1));
    }
  }
  expect_agreement(
      [&](const Swath& swath, std::span<float> kept) { adjust_angles(swath, model, kept); },
      [&](const Swath& swath, std::span<float> kept) {
        fast::adjust_angles(swath, model, kept, walk_);
      },
      3e-5);
}

TEST_P(FastKernels, AdjustLocalTimesAsTheDefinitionDoes) {
  const AdjustmentTable table = random_table(kDiurnalTable, 1);
  for (const double hour : {0.0, 12.0, 19.5}) {
    const DiurnalModel model{instrument_, table, {5, 9}, hour};
    expect_agreement(
        [&](const Swath& swath, std::span<float> kept) { adjust_local_times(swath, model, kept); },
        [&](const Swath& swath, std::span<float> kept) {
          fast::adjust_local_times(swath, model, kept, walk_);
        },
        3e-4);
  }
}

INSTANTIATE_TEST_SUITE_P(Views, FastKernels, testing::Values(1, 3, 8, 11, 30, 96, 481));

}  // namespace
}  // namespace mwcdr::adjust
