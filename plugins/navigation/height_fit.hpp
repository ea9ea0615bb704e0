// A satellite's height by day and by position in its orbit (CDRP-ATBD-0201 Rev. 2, 3.2.2.1).
#pragma once

#include <array>
#include <cmath>
#include <map>
#include <mwcdr/calendar.hpp>
#include <mwcdr/normal_equations.hpp>

namespace mwcdr::navigation {

// In km: the mean, then the terms of the orbit's eccentricity and of the Earth's flattening.
inline constexpr std::array<const char*, 5> kHeightTerms = {"mean", "cos1", "sin1", "cos2", "sin2"};
using HeightCurve = std::array<double, kHeightTerms.size()>;
using DailyHeights = std::map<int, HeightCurve>;  // by day_number

inline int day_number(double time) { return static_cast<int>(std::floor(time / kSecondsPerDay)); }
// `position` is in radians from the northbound equator crossing.
double height_at(const HeightCurve& curve, double position);

// One day's reported heights, to which its curve is fitted.
using HeightSums = NormalEquations<kHeightTerms.size()>;
void add_height(HeightSums& day, double position, double height);

// Fits each term over the surrounding four months with a trend and a harmonic of the perigee's
// turning, leaving out the days that are not physically possible. Also fills gaps of up to 30 days.
DailyHeights smooth_heights(const DailyHeights& reported, double inclination_degrees);

}  // namespace mwcdr::navigation
