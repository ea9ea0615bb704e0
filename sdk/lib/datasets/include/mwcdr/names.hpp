// The names by which one plugin finds what another has made. docs/files.md describes them.
#pragma once

#include <string_view>

namespace mwcdr::names {

// Variables of swaths and satellite grids.
inline constexpr const char* kBrightnessTemperature = "brightness_temperature";
inline constexpr const char* kTargetTemperature = "target_temperature";
inline constexpr const char* kDiurnalAdjustment = "diurnal_adjustment";

// Variables of swaths.
inline constexpr const char* kNadirAdjustment = "nadir_adjustment";
inline constexpr const char* kLayerChannel = "layer_channel";
inline constexpr const char* kChannelNoise = "channel_noise";

// Variables of satellite grids.
inline constexpr const char* kCount = "count";
inline constexpr const char* kBranchWeight = "branch_weight";
inline constexpr const char* kEquatorCrossingTime = "equator_crossing_time";
inline constexpr const char* kMeanDay = "mean_day";
inline constexpr const char* kNoise = "noise";
inline constexpr const char* kLandFraction = "land_fraction";
inline constexpr const char* kViewMean = "view_mean";
inline constexpr const char* kViewCount = "view_count";
inline constexpr const char* kPentadMean = "pentad_mean";
inline constexpr const char* kPentadCount = "pentad_count";
inline constexpr const char* kPentadTargetTemperature = "pentad_target_temperature";
inline constexpr const char* kPentadOfYear = "pentad_of_year";

// Variables of records, by satellite.
inline constexpr const char* kSatelliteNoise = "satellite_noise";
inline constexpr const char* kSatelliteDays = "satellite_days";
inline constexpr const char* kSatelliteChannel = "satellite_channel";

// Attributes that say what was measured.
inline constexpr const char* kPlatform = "platform";
inline constexpr const char* kInstrument = "instrument";
inline constexpr const char* kLayer = "layer";
inline constexpr const char* kLayers = "layers";
inline constexpr const char* kChannel = "channel";
inline constexpr const char* kChannels = "channels";
inline constexpr const char* kChannelWeights = "channel_weights";
inline constexpr const char* kKind = "kind";
inline constexpr const char* kBranches = "branches";
inline constexpr const char* kDaysOfScans = "days_of_scans";
inline constexpr const char* kSimulated = "simulated";  // the text "true"

// Attributes that say how it was adjusted.
inline constexpr const char* kMethod = "method";
inline constexpr const char* kAngleReference = "angle_reference";
inline constexpr const char* kViewAngleReference = "view_angle_reference";
inline constexpr const char* kScanCorrections = "scan_corrections";
inline constexpr const char* kReferenceHour = "reference_hour";
inline constexpr const char* kDiurnalTable = "diurnal_table";
inline constexpr const char* kAngleChannels = "angle_adjusted_channels";
inline constexpr const char* kDiurnalChannels = "diurnal_adjusted_channels";

// Values of the two angle references. The last is also a value of scan_corrections.
inline constexpr const char* kNadir = "nadir";
inline constexpr const char* kNominal = "nominal";
inline constexpr const char* kNone = "none";

// Whether a text attribute passes to whatever is made from its dataset. Notes are for people:
// pass them on and show them, but decide nothing by them.
constexpr bool is_inherited(std::string_view attribute) {
  return attribute.starts_with("note_") || attribute == kSimulated;
}

}  // namespace mwcdr::names
