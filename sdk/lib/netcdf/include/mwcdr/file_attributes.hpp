// What becomes of a dataset's attributes when it is written to a NetCDF file.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr {

inline constexpr int32_t kFormatVersion = 1;

// Stamps the conventions and versions, and takes off the attributes that only steer the run.
// Returns those, for a sink that passes the dataset on to put back with copy_attributes.
Dataset prepare_file_attributes(Dataset& dataset);

// An attribute's text as part of a file's name: without slashes, and not starting with a dot.
std::string name_part(std::string_view text);

}  // namespace mwcdr
