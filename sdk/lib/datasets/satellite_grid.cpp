// Lays out a satellite grid's attributes and maps, and finds them again.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/channel_attributes.hpp>
#include <mwcdr/satellite_grid.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

#include "index_axis.hpp"

namespace mwcdr {
namespace {

const Names kMapAxes = {"time", "branch", "latitude", "longitude"};
const Names kCellAxes = {"latitude", "longitude"};

// Values of the attribute `branches`.
constexpr const char* kNodeBranches = "ascending descending";
constexpr const char* kSideBranches = "left right";

void set_processing(Dataset& grid, const GridProcessing& processing) {
  const auto set_if_stated = [&](const char* name, const std::string& text) {
    if (!text.empty()) grid.set_text(name, text);
  };
  set_if_stated(names::kMethod, processing.method);
  set_channel_attributes(grid, processing.channels);
  if (processing.branches != Branches::kUnstated) {
    grid.set_text(names::kBranches,
                  processing.branches == Branches::kLeftRight ? kSideBranches : kNodeBranches);
  }
  set_if_stated(names::kKind, processing.kind);
  set_if_stated(names::kAngleReference, processing.angle_reference);
  if (processing.reference_hour) grid.set_number(names::kReferenceHour, *processing.reference_hour);
}

Branches stated_branches(const Dataset& grid) {
  const std::string stated = grid.text(names::kBranches);
  if (stated == kSideBranches || grid.has(names::kBranchWeight)) return Branches::kLeftRight;
  return stated == kNodeBranches ? Branches::kAscendingDescending : Branches::kUnstated;
}

GridProcessing stated_processing(const Dataset& grid) {
  const std::string kind = grid.text(names::kKind);
  const double hour = grid.number(names::kReferenceHour);
  return {
      .instrument = upper(grid.text(names::kInstrument)),
      .method = lower(grid.text(names::kMethod)),
      .channels = stated_channels(grid),
      .branches = stated_branches(grid),
      .kind = lower(kind.empty() ? grid.text(names::kKind, names::kBrightnessTemperature) : kind),
      .angle_reference = grid.text(names::kAngleReference),
      .reference_hour = std::isnan(hour) ? std::nullopt : std::optional(hour)};
}

void add_maps(Dataset& grid, const GridLayout& layout) {
  const bool half_scans = layout.processing.branches == Branches::kLeftRight;
  add_index_axis(grid, "branch", 2, 0,
                 half_scans ? "0 left, 1 right" : "0 ascending, 1 descending");
  grid.add<float>(names::kBrightnessTemperature, kMapAxes, "K", layout.layer);
  grid.set_text("standard_name", "toa_brightness_temperature", names::kBrightnessTemperature);
  grid.add<int32_t>(names::kCount, kMapAxes, "1", half_scans ? "half scans" : "footprints");
  grid.add<float>(names::kTargetTemperature, kMapAxes, "K", "warm target temperature");
  if (layout.processing.reference_hour) {
    grid.add<float>(names::kDiurnalAdjustment, kMapAxes, "K",
                    "mean diurnal adjustment, already added");
  }
  if (half_scans)
    grid.add<float>(names::kBranchWeight, kMapAxes, "1", "mean polar taper of the half scans");
}

std::vector<int> stated_months(const Dataset& grid) {
  std::vector<int> months;
  for (const double time : grid.get<double>("time", {"time"})) {
    if (!is_valid_time(time)) throw BadInput("a time is missing or impossible");
    months.push_back(month_of(time));
  }
  return months;
}

std::vector<GridMaps> maps_by_month(const Dataset& grid) {
  if (grid.dimension("latitude") != kRows || grid.dimension("longitude") != kColumns)
    throw BadInput("a grid must have 72 latitudes by 144 longitudes");
  const GridMaps all{grid.get<float>(names::kBrightnessTemperature, kMapAxes),
                     grid.get_optional<int32_t>(names::kCount, kMapAxes),
                     grid.get_optional<float>(names::kTargetTemperature, kMapAxes),
                     grid.get_optional<float>(names::kDiurnalAdjustment, kMapAxes),
                     grid.get_optional<float>(names::kBranchWeight, kMapAxes)};
  const size_t size = grid.dimension("branch") * kCells;
  std::vector<GridMaps> maps(grid.dimension("time"));
  for (size_t time = 0; time < maps.size(); ++time) {
    const auto month = [&](auto values) {
      return values.empty() ? values : values.subspan(time * size, size);
    };
    maps[time] = {month(all.temperature), month(all.count), month(all.target_temperature),
                  month(all.diurnal_adjustment), month(all.branch_weight)};
  }
  return maps;
}

void check_centres(const Dataset& grid, const std::string& name, int count, double (*centre)(int)) {
  const std::span<double> values = grid.get<double>(name, {name});
  for (int i = 0; i < count; ++i) {
    if (std::ssize(values) == count && std::abs(values[i] - centre(i)) < 1e-3) continue;
    throw BadInput(fmt::format("{} must have {} centres, rising from {}", name, count, centre(0)));
  }
}

}  // namespace

Dataset make_satellite_grid(const GridLayout& layout) {
  Dataset grid("grid");
  grid.set_text("title",
                fmt::format("{} monthly {}, made by mwcdr", layout.platform, layout.layer));
  grid.set_text(names::kPlatform, layout.platform);
  grid.set_text(names::kInstrument, layout.processing.instrument);
  grid.set_text(names::kLayer, layout.layer);
  set_processing(grid, layout.processing);
  add_month_coordinate(grid, layout.months);
  add_cell_coordinates(grid);
  add_maps(grid, layout);
  grid.add<float>(names::kEquatorCrossingTime, {"time"}, "h",
                  "mean local solar time of the northbound crossing");
  // Not a CF time, since CDO warns of a second one.
  grid.add<double>(names::kMeanDay, {"time"}, "day", "mean time of the scans within the month");
  grid.add<float>(names::kNoise, {"time"}, "K", "noise of one footprint, along the track");
  grid.add<float>(names::kLandFraction, kCellAxes, "1", "land fraction");
  return grid;
}

SatelliteGrid::SatelliteGrid(const Dataset& data)
    : GridLayout{data.text(names::kPlatform), upper(data.text(names::kLayer)),
                 stated_processing(data), stated_months(data)},
      branch_count(data.dimension("branch")),
      maps(maps_by_month(data)),
      equator_crossing_time(data.get_optional<float>(names::kEquatorCrossingTime, {"time"})),
      mean_day(data.get_optional<double>(names::kMeanDay, {"time"})),
      noise(data.get_optional<float>(names::kNoise, {"time"})),
      land_fraction(data.get_optional<float>(names::kLandFraction, kCellAxes)),
      view_angle_reference(data.text(names::kViewAngleReference)),
      scan_corrections(data.text(names::kScanCorrections)),
      diurnal_table(data.text(names::kDiurnalTable)) {
  if (platform.empty() || processing.instrument.empty())
    throw BadInput("a grid needs the attributes platform and instrument");
}

const std::vector<GridVariable>& grid_variables() {
  static const std::vector<GridVariable> variables = {
      {names::kBrightnessTemperature, MWCDR_FLOAT32, kMapAxes, true},
      {"time", MWCDR_FLOAT64, {"time"}, true},
      {"latitude", MWCDR_FLOAT64, {"latitude"}, true},
      {"longitude", MWCDR_FLOAT64, {"longitude"}, true},
      {names::kCount, MWCDR_INT32, kMapAxes, false},
      {names::kTargetTemperature, MWCDR_FLOAT32, kMapAxes, false},
      {names::kDiurnalAdjustment, MWCDR_FLOAT32, kMapAxes, false},
      {names::kBranchWeight, MWCDR_FLOAT32, kMapAxes, false},
      {names::kEquatorCrossingTime, MWCDR_FLOAT32, {"time"}, false},
      {names::kMeanDay, MWCDR_FLOAT64, {"time"}, false},
      {names::kNoise, MWCDR_FLOAT32, {"time"}, false},
      {names::kLandFraction, MWCDR_FLOAT32, kCellAxes, false}};
  return variables;
}

void check_cell_centres(const Dataset& grid) {
  check_centres(grid, "latitude", kRows, row_latitude);
  check_centres(grid, "longitude", kColumns, column_longitude);
}

}  // namespace mwcdr
