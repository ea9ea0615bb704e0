// What every sink does to a dataset's attributes before it writes them to a NetCDF file.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr {

inline constexpr int32_t kFormatVersion = 1;

// Stamps the conventions and versions, and takes off the attributes that only steer the run.
// Returns those, for a sink that passes the dataset on to put back with copy_attributes.
Dataset prepare_file_attributes(Dataset& dataset);

}  // namespace mwcdr
