// Variables and attributes as a file stores them. The caller holds the NetcdfLock.
#pragma once

#include "library.hpp"

namespace mwcdr::stored {

// A variable, or with NC_GLOBAL the file.
struct Place {
  int group;
  int id;
};

// Throws BadInput unless `status` is NC_NOERR.
void check_read(int status, const std::string& what);

// An empty name is the file.
std::optional<Place> find_place(int file, const std::string& variable);
Place place_of(int file, const std::string& variable);
nc_type stored_type(Place place);
// The name and length of each dimension.
std::vector<std::pair<std::string, size_t>> axes_of(Place place);
// Throws BadInput if a read of this shape is over the limit.
size_t checked_count(const std::vector<size_t>& shape, const std::string& variable);
// Frees the library's strings.
Names take_strings(std::vector<char*>& strings);

// Empty if the attribute is absent or of the other kind.
std::string attribute_text(Place place, const char* name);
std::vector<double> attribute_numbers(Place place, const char* name);

}  // namespace mwcdr::stored
