// Fields in NetCDF.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>
#include <set>

#include "cf_axes.hpp"
#include "storage.hpp"

namespace mwcdr {
namespace {

using cf::kAxes;
using PerAxis = std::array<size_t, kAxes>;

// Puts values that lie `strides` apart into the order of time, level, latitude and longitude.
std::vector<float> in_usual_order(std::vector<float> stored, const PerAxis& counts,
                                  const PerAxis& strides) {
  bool in_order = true;
  size_t stride = 1;
  for (size_t axis = kAxes; axis-- > 0; stride *= counts[axis])
    in_order &= counts[axis] == 1 || strides[axis] == stride;
  if (in_order) return stored;
  std::vector<float> values;
  values.reserve(stored.size());
  for (size_t time = 0; time < counts[0]; ++time) {
    for (size_t level = 0; level < counts[1]; ++level) {
      for (size_t row = 0; row < counts[2]; ++row) {
        const float* first = &stored[time * strides[0] + level * strides[1] + row * strides[2]];
        for (size_t column = 0; column < counts[3]; ++column)
          values.push_back(first[column * strides[3]]);
      }
    }
  }
  return values;
}

class NetcdfStorage : public FieldStorage {
 public:
  NetcdfStorage(const NetcdfFile& file, const std::string& variable, const cf::Layout& layout)
      : shape_(file.shape(variable)) {
    for (size_t axis = 0; axis < kAxes; ++axis) places_[axis] = layout.axes[axis].place;
    const Names dimensions = file.dimensions(variable);
    for (int place = 0; place < std::ssize(shape_); ++place) {
      if (shape_[place] == 1 || std::ranges::count(places_, place) > 0) continue;
      if (dimensions[place] != "expver" || shape_[place] > kMostVersions) {
        throw BadInput(fmt::format("it has the further dimension {}; select one of its {} entries",
                                   dimensions[place], shape_[place]));
      }
      versions_ = place;
    }
  }

  // ERA5 has final and preliminary data side by side along expver, and each time in one of them.
  std::vector<float> read(const std::string& path, const MapField& field,
                          const FieldBlock& block) const override {
    const NetcdfFile file(path);
    if (file.shape(field.name) != shape_) throw BadInput("it has changed since the run began");
    std::vector<float> values = read_version(file, field, block, 0);
    const auto is_gap = [](float value) { return std::isnan(value); };
    for (size_t version = 1; versions_ >= 0 && version < shape_[versions_]; ++version) {
      if (std::ranges::none_of(values, is_gap)) break;
      const std::vector<float> others = read_version(file, field, block, version);
      for (size_t i = 0; i < values.size(); ++i)
        values[i] = is_gap(values[i]) ? others[i] : values[i];
    }
    return values;
  }

 private:
  static constexpr size_t kMostVersions = 4;

  std::vector<float> read_version(const NetcdfFile& file, const MapField& field,
                                  const FieldBlock& block, size_t version) const {
    const PerAxis starts = {block.first_time, block.first_level, 0, 0};
    const PerAxis counts = {block.times, block.levels, field.latitude.size(),
                            field.longitude.size()};
    Slab slab{std::vector<size_t>(shape_.size()), std::vector<size_t>(shape_.size(), 1)};
    if (versions_ >= 0) slab.start[versions_] = version;
    PerAxis strides{};
    size_t stride = 1;
    for (int place = static_cast<int>(shape_.size()) - 1; place >= 0; --place) {
      const size_t axis = std::ranges::find(places_, place) - places_.begin();
      if (axis == kAxes) continue;
      slab.start[place] = starts[axis];
      slab.count[place] = counts[axis];
      strides[axis] = stride;
      stride *= counts[axis];
    }
    return in_usual_order(file.floats(field.name, slab), counts, strides);
  }

  std::vector<size_t> shape_;
  std::array<int, kAxes> places_{};
  int versions_ = -1;  // the place of expver
};

void read_grid(const NetcdfFile& file, const cf::Layout& layout, MapField& field) {
  const cf::Coordinate& rows = layout.axes[cf::kLatitude];
  const cf::Coordinate& columns = layout.axes[cf::kLongitude];
  const std::vector<size_t> shape = file.shape(field.name);
  check_grid_size(shape[rows.place], shape[columns.place]);
  field.latitude = file.doubles(rows.variable);
  field.longitude = file.doubles(columns.variable);
  if (field.points() != shape[rows.place] * shape[columns.place])
    throw BadInput("its latitudes and longitudes do not fit it");
  check_positions(field);
  const std::string bounds = file.find_near(rows.variable, file.text("bounds", rows.variable));
  if (!bounds.empty() && file.shape(bounds) == std::vector<size_t>{field.latitude.size(), 2})
    field.latitude_bounds = file.doubles(bounds);
}

void describe(const NetcdfFile& file, const cf::Layout& layout, MapField& field) try {
  cf::read_levels(file, layout, field);
  read_grid(file, layout, field);
  field.storage = std::make_shared<NetcdfStorage>(file, field.name, layout);
  for (const char* limit : {"valid_range", "valid_min", "valid_max"})
    field.has_valid_range |= !file.numbers(limit, field.name).empty();
  field.is_anomaly =
      cf::contains(lower(field.name + field.standard_name + field.long_name), "anom") ||
      cf::contains(file.text("units_metadata", field.name), "difference");
  const int place = layout.axes[cf::kTime].place;
  try {
    field.times = cf::read_times(file, layout);
  } catch (const BadInput& error) {
    if (place >= 0 && file.shape(field.name)[place] != 1) throw;
    field.time_problem = error.what();
  }
  cf::judge_times(file, layout, field);
} catch (const BadInput& error) {
  field.problem = error.what();
}

}  // namespace

FileFields find_netcdf_fields(const std::string& path, const WantedField& wanted) {
  const NetcdfFile file(path);
  const Names variables = file.variables();
  std::set<std::string> surface_pressures;
  std::set<std::string> ancillary;
  for (const std::string& name : variables) {
    surface_pressures.insert(cf::formula_term(file, name, "ps"));
    for (const char* attribute : {"bounds", "climatology", "coordinates"}) {
      for (const std::string& other : split(file.text(attribute, name)))
        ancillary.insert(file.find_near(name, other));
    }
  }
  FileFields found;
  for (const std::string& name : variables) {
    if (file.shape(name).size() < 2 || !file.is_numeric(name) || ancillary.contains(name)) continue;
    MapField field{name, std::string(trim(file.text("standard_name", name))),
                   file.text("long_name", name), std::string(trim(file.text("units", name)))};
    if (field.standard_name.empty() && surface_pressures.contains(name))
      field.standard_name = "surface_air_pressure";
    if (!wanted(field)) {
      found.others.push_back(name);
    } else if (const cf::Layout layout = cf::find_layout(file, name); !layout.is_on_grid()) {
      found.off_grid.push_back(name);
    } else {
      describe(file, layout, found.fields.emplace_back(std::move(field)));
    }
  }
  return found;
}

}  // namespace mwcdr
