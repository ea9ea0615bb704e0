#include <fmt/core.h>

#include <cmath>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/text.hpp>

#include "model/fields.hpp"

namespace mwcdr::hydrology {
namespace {

// A map for each time: any dimension between the first and the last two has length 1.
bool is_surface_field(const NetcdfFile& file, const std::string& variable) {
  const std::vector<size_t> shape = file.shape(variable);
  return shape.size() >= 2 &&
         (shape.size() < 4 || std::all_of(shape.begin() + 1, shape.end() - 2,
                                          [](size_t length) { return length == 1; }));
}

std::string find_variable(const NetcdfFile& file, const Names& names) {
  const Names variables = file.variables();
  for (const std::string& name : names) {
    for (const std::string& variable : variables) {
      if ((same_name(variable, name) || file.text("standard_name", variable) == name) &&
          is_surface_field(file, variable))
        return variable;
    }
  }
  return {};
}

std::vector<double> times_of_field(const NetcdfFile& file, const std::string& variable) {
  const std::vector<size_t> shape = file.shape(variable);
  const size_t steps = shape.size() > 2 ? shape.front() : 1;
  // In files converted from GRIB, "time" is when the forecast started.
  for (const std::string& name :
       Names{"valid_time", shape.size() > 2 ? file.dimensions(variable).front() : "time", "time"}) {
    if (!file.has(name)) continue;
    std::vector<double> times = file.times(name);
    if (times.size() == steps) return times;
  }
  throw BadInput(variable + " has no time coordinate");
}

ModelAxis regular_axis(const NetcdfFile& file, const std::string& name, std::string_view start) {
  const std::vector<double> values = file.doubles(name);
  if (!lower(name).starts_with(start) || values.size() < 2) {
    throw BadInput("its fields must have latitude and then longitude as their last dimensions");
  }
  const ModelAxis axis{values.front(),
                       (values.back() - values.front()) / static_cast<double>(values.size() - 1),
                       static_cast<int>(values.size())};
  for (int i = 0; i < axis.count; ++i) {
    // Loose enough for a Gaussian grid.
    if (!(std::abs(values[i] - axis.first - i * axis.step) < 0.1 * std::abs(axis.step)))
      throw BadInput(name + " is not evenly spaced");
  }
  return axis;
}

}  // namespace

std::vector<FieldPlace> list_netcdf_fields(const std::string& path, const Settings& names) {
  const NetcdfFile file(path);
  std::vector<FieldPlace> places;
  for (size_t quantity = 0; quantity < kQuantities.size(); ++quantity) {
    const std::string variable =
        find_variable(file, names[kQuantities[quantity]]["netcdf"].texts());
    if (variable.empty()) continue;
    int64_t step = 0;
    for (const double time : times_of_field(file, variable)) {
      if (!std::isnan(time))
        places.push_back({static_cast<Quantity>(quantity), std::round(time), 0, variable, step});
      ++step;
    }
  }
  return places;
}

ModelField read_netcdf_field(const std::string& path, const FieldPlace& place) {
  const NetcdfFile file(path);
  const Names axes = file.dimensions(place.variable);
  Slab slab{std::vector<size_t>(axes.size()), file.shape(place.variable)};
  if (axes.size() > 2) {
    slab.start.front() = place.position;
    slab.count.front() = 1;
  }
  ModelField field{regular_axis(file, axes[axes.size() - 2], "lat"),
                   regular_axis(file, axes.back(), "lon"), file.floats(place.variable, slab)};
  if (field.columns.step < 0 ||
      std::ssize(field.values) != int64_t{field.rows.count} * field.columns.count) {
    throw BadInput("its longitudes must rise, and its coordinates fit its fields");
  }
  return field;
}

}  // namespace mwcdr::hydrology
