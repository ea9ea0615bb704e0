// The satellite grid: monthly maps of one platform and layer, which `grid` gives and `merge` takes.
// docs/files.md describes it, and zonal_means.hpp has its means by view and by pentad.
#pragma once

#include <mwcdr/cells.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/names.hpp>
#include <optional>

namespace mwcdr {

// What the two branches of the maps are.
enum class Branches { kUnstated, kAscendingDescending, kLeftRight };

// How a grid's temperatures were made. What a user's own grid does not state is empty.
struct GridProcessing {
  bool operator==(const GridProcessing&) const = default;

  std::string instrument{};
  std::string method{};
  ChannelSum channels{};
  Branches branches = Branches::kUnstated;
  std::string kind{};                      // "antenna" or "brightness"
  std::string angle_reference{};           // "nadir", "nominal" or "none"
  std::optional<double> reference_hour{};  // local time; none without a diurnal adjustment
};

struct GridLayout {
  std::string platform;
  std::string layer;
  GridProcessing processing;
  std::vector<int> months;  // numbered as in calendar.hpp
};

// A grid with every value missing and every count 0. It has diurnal_adjustment if there is a
// reference hour, and branch_weight if the branches are left and right.
Dataset make_satellite_grid(const GridLayout& layout);

// One month's maps, in place, each by branch and cell. Those that the grid lacks are empty.
struct GridMaps {
  std::span<float> temperature;         // K
  std::span<int32_t> count;             // footprints, or half scans
  std::span<float> target_temperature;  // K
  std::span<float> diurnal_adjustment;  // K, already added
  std::span<float> branch_weight;       // mean polar taper of the half scans
};

// The attributes of a grid, and its arrays in place. Only the temperatures and their coordinates
// must be there. Throws BadInput if a variable has another type or shape than it should.
struct SatelliteGrid : GridLayout {
  explicit SatelliteGrid(const Dataset& data);

  size_t branch_count;
  std::vector<GridMaps> maps;              // for each of `months`
  std::span<float> equator_crossing_time;  // local hours, for each of `months`; may be empty
  // For each of `months`, and empty in older grids. NaN is unknown.
  std::span<double> mean_day;      // of the scans that were used, from the start of the month
  std::span<float> noise;          // K, of one footprint of the layer's channel, along the track
  std::span<float> land_fraction;  // by cell; may be empty

  // What the swaths had been through: "" if unstated, and one a line where they differed.
  std::string view_angle_reference;  // of the means by view: "nadir", "nominal" or "none"
  std::string scan_corrections;      // "roll", "view_offsets", both, or "none"
  std::string diurnal_table;         // identifies it
};

// A variable in the type that SatelliteGrid needs, to which a reader of files converts it.
struct GridVariable {
  const char* name;
  int32_t type;
  Names dimensions;
  bool required;
};

const std::vector<GridVariable>& grid_variables();

// Throws BadInput unless the latitudes and longitudes are the centres of cells.hpp.
void check_cell_centres(const Dataset& grid);

}  // namespace mwcdr
