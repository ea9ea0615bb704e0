// The variables of merge_parameters.hpp, each stated once for writing and for reading.
#pragma once

#include <mwcdr/merge_parameters.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/swath.hpp>

namespace mwcdr::merge_variables {

struct Numbers {
  std::string name;
  Names axes;
  std::string units{};
  std::string long_name{};
};

struct Texts {
  std::string name;
  std::string axis;
};

inline constexpr const char* kPerDecade = "K/(10 year)";

inline const Texts kSatellites{"satellite_name", "satellite"};
inline const Texts kInstruments{"satellite_instrument", "satellite"};
inline const Texts kFamilies{"family_name", "family"};
inline const Texts kSurfaces{"surface_name", "surface"};
inline const Numbers kUsed{
    "satellites_used", {"time", "satellite"}, "", "1 if it is in the month's mean"};
inline const Numbers kCrossingTime{
    "crossing_time", {"time", "satellite"}, "h", "local time of the ascending node"};
inline const Numbers kNoise{
    names::kSatelliteNoise, {"time", "satellite"}, "K", "noise of a footprint"};
inline const Numbers kDays{
    names::kSatelliteDays, {"time", "satellite"}, "1", "days' worth of scans"};
inline const Numbers kChannels{
    "satellite_channel", {"satellite"}, "", "0 for a sum of channels, or if unknown"};
inline const Numbers kFamilyTrend{"family_difference_trend",
                                  {"family"},
                                  kPerDecade,
                                  "earlier families less this one, in their overlap"};
inline const Numbers kMeanTarget{
    "mean_target_temperature", {"satellite"}, "K", "at which the target term is zero"};
inline const Numbers kDrift{"drift", {"satellite"}, kPerDecade, "drift against the others"};

inline const Texts kLeftOutSatellite{"left_out_satellite", "left_out"};
inline const Texts kLeftOutReason{"left_out_reason", "left_out"};
inline const Numbers kLeftOutTime{"left_out_time", {"left_out"}, kTimeUnits, "month left out"};

inline const Texts kStages{"stage_name", "stage"};
inline const Numbers kOverlapTime{"overlap_time", {"overlap"}, kTimeUnits, "month of the pair"};
inline const Numbers kOverlapFirst{
    "overlap_first", {"overlap"}, "", "index of the first satellite"};
inline const Numbers kOverlapSecond{
    "overlap_second", {"overlap"}, "", "index of the second satellite"};
inline const Numbers kZonalDifference{"pair_difference",
                                      {"stage", "overlap", "latitude"},
                                      "K",
                                      "first less second satellite, zonal mean"};
inline const Numbers kMeanDifference{"pair_mean_difference",
                                     {"stage", "overlap"},
                                     "K",
                                     "first less second satellite, mean over 50S-50N"};

inline const Texts kRegions{"region_name", "region"};
inline const Texts kRegionSurfaces{"region_surface", "region"};
inline const Numbers kRegionTrend{
    "region_trend", {"region"}, kPerDecade, "trend of the mean anomaly"};
inline const Numbers kRegionLow{
    "region_trend_low", {"region"}, kPerDecade, "low end of the merge's 95% interval"};
inline const Numbers kRegionHigh{
    "region_trend_high", {"region"}, kPerDecade, "high end of the merge's 95% interval"};

inline const Texts kSources{"source_name", "source"};
inline const Numbers kDrawTrends{"realisation_trend", {"draw"}, kPerDecade, "trend of each draw"};
inline const Numbers kShares{
    "trend_variance_share", {"source"}, "1", "share of the trend's variance"};

inline const Numbers kPentadTime{"pentad_time", {"pentad"}, kTimeUnits, "middle of the pentad"};
inline const Numbers kPentadOceanMean{
    "pentad_ocean_mean", {"pentad"}, "K", "ocean mean over 50S-50N, median of five pentads"};

// Attributes of the dataset.
inline constexpr const char* kTrend = "trend";
inline constexpr const char* kTrendRegion = "trend_region";
inline constexpr const char* kTrendSpread = "trend_spread";
inline constexpr const char* kTrendInterval = "trend_interval_95";

// Attributes of a term's variable.
inline constexpr const char* kTermName = "merge_term";
inline constexpr const char* kTermLabel = "label";
inline constexpr const char* kTermPlugin = "plugin";
inline constexpr const char* kTermAmplitude = "amplitude";

inline Numbers errors_of(const Numbers& values) {
  return {values.name + "_error", values.axes, values.units, "standard error"};
}

inline Texts columns_of(const FittedTerm& term) {
  std::string axis = term.name + "_term";
  std::ranges::replace(axis, '-', '_');
  return {axis + "_name", axis};
}

inline Numbers coefficients_of(const FittedTerm& term) {
  Names axes{term.is_by_family ? kFamilies.axis : kSatellites.axis};
  if (!term.columns.empty()) axes.push_back(columns_of(term).axis);
  if (term.is_profile) axes.insert(axes.end(), {kSurfaces.axis, "latitude"});
  return {term.variable, axes, term.units, term.long_name};
}

}  // namespace mwcdr::merge_variables
