// The weather model's fields, in GRIB or NetCDF files. Errors are BadInput with the cause alone.
#pragma once

#include <array>
#include <mwcdr/dataset.hpp>
#include <mwcdr/settings.hpp>

namespace mwcdr::hydrology {

// In the order of hydrology/model_fields.toml.
enum Quantity { kSkin, kEastWind, kNorthWind, kModelWater };
inline constexpr std::array kQuantities = {"surface_temperature", "eastward_wind", "northward_wind",
                                           "precipitable_water"};

// Where one quantity at one time is to be found.
struct FieldPlace {
  Quantity quantity;
  double time;           // seconds since 1970
  double lead = 0;       // s since the forecast started
  std::string variable;  // in NetCDF; empty in GRIB
  int64_t position;      // NetCDF: the time step; GRIB: the byte at which its message is sought
  int field = 0;         // GRIB: how many fields of that message come first
};

// Evenly spaced, in either direction.
struct ModelAxis {
  double first;
  double step;
  int count;
};

struct ModelField {
  ModelAxis rows;  // latitude
  ModelAxis columns;
  std::vector<float> values;
};

// `names` is hydrology/model_fields.toml.
std::vector<FieldPlace> list_grib_fields(const std::string& path, const Settings& names);
std::vector<FieldPlace> list_netcdf_fields(const std::string& path, const Settings& names);
ModelField read_grib_field(const std::string& path, const FieldPlace& place);
ModelField read_netcdf_field(const std::string& path, const FieldPlace& place);

}  // namespace mwcdr::hydrology
