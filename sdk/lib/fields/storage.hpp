// What each format gives to the one reader of fields.
#pragma once

#include <mwcdr/fields.hpp>

namespace mwcdr {

// Where in its file a field lies.
class FieldStorage {
 public:
  virtual ~FieldStorage() = default;
  virtual bool holds(size_t /*time*/, size_t /*level*/) const { return true; }
  virtual std::vector<float> read(const std::string& path, const MapField& field,
                                  const FieldBlock& block) const = 0;
};

using WantedField = std::function<bool(const MapField&)>;

FileFields find_netcdf_fields(const std::string& path, const WantedField& wanted);
FileFields find_grib_fields(const std::string& path, const WantedField& wanted);

// Throw BadInput for a grid that is over the limit, and for positions that are not on Earth.
void check_grid_size(size_t rows, size_t columns);
void check_positions(const MapField& field);

}  // namespace mwcdr
