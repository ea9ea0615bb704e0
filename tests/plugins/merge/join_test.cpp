// The join of two families, and the anomalies and trend of the record.
#include "record/join.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "made_constellation.hpp"
#include "record/regional_trends.hpp"

namespace mwcdr::merge {
namespace {

// One column, with values in the months from `first` to `last` of four years.
template <class Value>
MonthlyArrays made_series(int first, int last, const Value& value) {
  MonthlyArrays series({kStart, kStart + 47}, 1);
  for (int i = first; i <= last; ++i) series[kStart + i][0] = static_cast<float>(value(i));
  return series;
}

double half_yearly_wave(int i) { return std::cos((i + 1) * std::numbers::pi / 3); }

TEST(Join, RemovesASeasonalDifferenceBeyondTheOverlap) {
  MonthlyArrays record = made_series(0, 23, [](int) { return 250; });
  const MonthlyArrays family =
      made_series(12, 47, [](int i) { return 251 + 0.25 * half_yearly_wave(i); });
  const Join join = fit_join(record, family);
  EXPECT_NEAR(join.terms[0][0], -1, 1e-4);
  EXPECT_NEAR(join.terms[4][0], -0.25, 1e-4);
  apply_join(record, family, join);
  for (int i = 0; i < 48; ++i) EXPECT_NEAR(record[kStart + i][0], 250, 1e-4) << i;
}

TEST(Join, AShortOverlapGivesOnlyTheConstant) {
  const Join join = fit_join(made_series(0, 13, [](int) { return 250; }),
                             made_series(12, 47, [](int i) { return 251 + i % 2; }));
  EXPECT_NEAR(join.terms[0][0], -1.5, 1e-6);
  EXPECT_NEAR(join.errors[0][0], 0.5, 1e-6);
  EXPECT_EQ(join.terms[1][0], 0);
}

TEST(Record, AnomaliesReferToTheBaseAndKeepTheSteps) {
  const MonthlyArrays series = made_series(0, 47, [](int i) { return 3 * (i % 12) + i / 12; });
  const MonthlyArrays departures = anomalies(series, {kStart, kStart + 23});
  EXPECT_EQ(departures[kStart + 5][0], -0.5);
  EXPECT_EQ(departures[kStart + 47][0], 2.5);
}

TEST(Record, ATrendNeedsTwoYears) {
  const auto line = [](int i) { return i / 64.0; };
  EXPECT_DOUBLE_EQ(trend_of(made_series(3, 26, line).column(0)), 120 / 64.0);
  EXPECT_TRUE(std::isnan(trend_of(made_series(3, 25, line).column(0))));
}

}  // namespace
}  // namespace mwcdr::merge
