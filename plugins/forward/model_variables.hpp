// Finding the fields of a model or reanalysis in a NetCDF file, whatever its names and axis order.
#pragma once

#include <array>
#include <mwcdr/context.hpp>
#include <mwcdr/netcdf.hpp>

namespace mwcdr::forward {

enum Quantity : uint8_t {
  kTemperature,
  kHumidity,
  kSurfacePressure,
  kSkinTemperature,
  kSurfaceAirTemperature,
  kLandFraction,
  kSeaIceFraction,
  kWindSpeed,
  kQuantities
};

enum Axis : uint8_t { kTimeAxis, kLevelAxis, kLatitudeAxis, kLongitudeAxis };

struct ModelVariable {
  Quantity quantity;
  std::string name;
  Names dimensions;
  std::array<int, 4> axis;  // by Axis: its place among the dimensions, or -1
};

// The variables that forward/model_variables.toml names and that lie on latitude and longitude.
std::vector<ModelVariable> find_model_variables(const Context& context, const NetcdfFile& file);
// "surface pressure (sp, ps, ...)"
std::string describe_quantity(const Context& context, Quantity quantity);

// These throw BadInput, naming the variable. The times are empty for a field that has none.
std::vector<double> read_times(const NetcdfFile& file, const ModelVariable& variable);
std::vector<double> read_coordinate(const NetcdfFile& file, const ModelVariable& variable,
                                    Axis axis);
// In hPa.
std::vector<double> read_pressures(const Context& context, const NetcdfFile& file,
                                   const ModelVariable& variable);

struct ModelGrid {
  std::vector<double> latitude;
  std::vector<double> longitude;

  size_t size() const { return latitude.size() * longitude.size(); }
};

// One time, as a map for each level, in the order of `grid` and in K, kg/kg, hPa, m/s or fractions.
std::vector<std::vector<float>> read_maps(const Context& context, const NetcdfFile& file,
                                          const ModelVariable& variable, size_t time_index,
                                          const ModelGrid& grid);

}  // namespace mwcdr::forward
