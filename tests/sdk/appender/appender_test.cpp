// A file that is written in pieces holds what one written at once would.
#include <gtest/gtest.h>
#include <mwcdr/host.h>
#include <unistd.h>

#include <cmath>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/netcdf_appender.hpp>

namespace mwcdr {
namespace {

constexpr size_t kPoints = 3000;

Dataset steps_from(size_t first, size_t count, size_t points = kPoints) {
  Dataset dataset;
  dataset.set_dimension("time", count);
  dataset.set_dimension("point", points);
  const auto time = dataset.add<double>("time", {"time"});
  const auto maps = dataset.add<float>("group/maps", {"time", "point"});
  dataset.set_number("_FillValue", -9.0F, "group/maps");
  for (size_t i = 0; i < count; ++i) time[i] = static_cast<double>(first + i);
  for (size_t i = 0; i < maps.size(); ++i) {
    if (i % points != 0) maps[i] = static_cast<float>(first * points + i);
  }
  return dataset;
}

class Appender : public testing::Test {
 protected:
  void SetUp() override { dataset_api = mwcdr_dataset_functions(); }
  void TearDown() override { unlink(path.c_str()); }

  std::string path = testing::TempDir() + "appended-" + std::to_string(getpid()) + ".nc";
};

TEST_F(Appender, JoinsPiecesOfAnyLength) {
  NetcdfAppender appender(path, steps_from(0, 2));
  appender.append(steps_from(2, 1));
  appender.append(steps_from(3, 0));
  appender.append(steps_from(3, 4));
  appender.close();
  const NetcdfFile file(path);
  EXPECT_EQ(file.doubles("time"), (std::vector<double>{0, 1, 2, 3, 4, 5, 6}));
  const std::vector<float> maps = file.floats("group/maps");
  ASSERT_EQ(maps.size(), 7 * kPoints);
  for (size_t i = 0; i < maps.size(); ++i) {
    ASSERT_TRUE(i % kPoints == 0 ? std::isnan(maps[i]) : maps[i] == static_cast<float>(i)) << i;
  }
}

TEST_F(Appender, RefusesPiecesThatDoNotFit) {
  NetcdfAppender appender(path, steps_from(0, 1));
  EXPECT_THROW(appender.append(steps_from(1, 1, kPoints - 1)), Error);
  EXPECT_THROW(appender.append(Dataset()), Error);
  appender.close();
  EXPECT_THROW(appender.append(steps_from(1, 1)), Error);
}

}  // namespace
}  // namespace mwcdr
