// The record: one map of a layer for each month, which `merge` and `forward` give and `trend`,
// `compare` and `report` take. Anomalies and realisations are laid out alike. docs/files.md
// describes it, and merge_parameters.hpp what a merge adds to it.
#pragma once

#include <mwcdr/cells.hpp>
#include <mwcdr/names.hpp>

namespace mwcdr {

inline const Names kRecordAxes = {"time", "latitude", "longitude"};

// A dataset with the axes of a record on the 2.5 degree grid, and no maps yet. Months are numbered
// as in calendar.hpp.
Dataset make_record_axes(const std::string& content, const std::string& layer,
                         const std::vector<int>& months);

// The maps of a record, in place, on whatever latitudes and longitudes it has.
struct Record {
  // Throws BadInput if they are absent, or have another type or shape.
  explicit Record(const Dataset& data);
  // Adds them, all missing, to a dataset that has the axes.
  static Record add_to(Dataset& data, std::string_view units, std::string_view long_name = {});

  std::span<float> map(size_t step) const { return values.subspan(step * cells, cells); }

  std::string layer;  // "" if unstated
  size_t cells;       // in a map
  std::span<float> values;
};

}  // namespace mwcdr
