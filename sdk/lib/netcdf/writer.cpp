// Writes a whole dataset as a NetCDF-4 file.
#include <cmath>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/text.hpp>

#include "chunks.hpp"
#include "open_output.hpp"

namespace mwcdr {
namespace {

constexpr size_t kSmallestCompressed = 4096;  // bytes; below it the chunk index outweighs the gain

bool has_dimension(const std::vector<Array>& dimensions, std::string_view name) {
  return std::any_of(dimensions.begin(), dimensions.end(),
                     [&](const Array& dimension) { return name == dimension.name; });
}

// Defines a file and writes its small variables.
class Definer {
 public:
  Definer(const std::string& path, const Dataset& dataset, int deflate, size_t room)
      : dataset_(dataset), deflate_(deflate), output_(path, OpenOutput::Mode::kCreate, room) {}

  void write(const std::vector<Array>& variables, const std::vector<bool>& is_packed) {
    define_dimensions(variables);
    for (const Array& attribute : dataset_.attributes()) put(file_, NC_GLOBAL, attribute);
    std::vector<std::pair<int, int>> places(variables.size());
    for (size_t i = 0; i < variables.size(); ++i) places[i] = define(variables[i]);
    check_write(nc_enddef(file_), "the header");
    for (size_t i = 0; i < variables.size(); ++i) {
      const Array& variable = variables[i];
      if (is_packed[i] || variable.count == 0) continue;
      const std::vector<size_t> count(variable.shape, variable.shape + variable.rank);
      const std::vector<size_t> start(count.size());
      std::vector<std::byte> storage;
      check_write(nc_put_vara(places[i].first, places[i].second, start.data(), count.data(),
                              filled_values(variable, dataset_.number("_FillValue", variable.name),
                                            storage)),
                  variable.name);
    }
    output_.close();
  }

 private:
  // Time is the record dimension, which NCO needs to join files, if it always comes first.
  void define_dimensions(const std::vector<Array>& variables) {
    bool time_leads = true;
    for (const Array& variable : variables) {
      const Names names = variable.dimension_names();
      time_leads &= names.empty() || std::count(names.begin() + 1, names.end(), "time") == 0;
      const std::string bounds = dataset_.text("bounds", variable.name);
      if (!bounds.empty()) without_fill_.push_back(bounds);
    }
    for (const Array& dimension : dataset_.dimensions()) {
      const bool unlimited = time_leads && std::string_view(dimension.name) == "time";
      check_write(nc_def_dim(file_, dimension.name, unlimited ? NC_UNLIMITED : dimension.count,
                             &dimension_ids_[dimension.name]),
                  dimension.name);
      without_fill_.emplace_back(dimension.name);
    }
  }

  std::pair<int, int> define(const Array& variable) {
    Names path = split(variable.name, "/");
    if (path.empty()) throw Error("a variable has no name");
    int group = file_;
    for (size_t i = 0; i + 1 < path.size(); ++i) {
      const int parent = group;
      if (nc_inq_grp_ncid(parent, path[i].c_str(), &group) == NC_NOERR) continue;
      check_write(nc_def_grp(parent, path[i].c_str(), &group), variable.name);
    }
    std::vector<int> axes;
    for (const std::string& name : variable.dimension_names()) axes.push_back(dimension_ids_[name]);
    int id = 0;
    check_write(nc_def_var(group, path.back().c_str(), kNetcdfTypes[variable.type],
                           static_cast<int>(axes.size()), axes.data(), &id),
                variable.name);
    const bool compressed = deflate_ > 0 && variable.byte_count() >= kSmallestCompressed;
    if (variable.rank > 0 && variable.count > 0 &&
        (compressed || std::string_view(variable.dimensions[0]) == "time")) {
      check_write(nc_def_var_chunking(group, id, NC_CHUNKED, chunk_shape(variable).data()),
                  variable.name);
    }
    if (compressed) check_write(nc_def_var_deflate(group, id, 1, 1, deflate_), variable.name);
    put_attributes(group, id, variable);
    return {group, id};
  }

  void put_attributes(int group, int id, const Array& variable) {
    const bool floating = variable.type >= MWCDR_FLOAT32;
    const double own_fill = dataset_.number("_FillValue", variable.name);
    if (!std::isnan(own_fill) ||
        (floating && std::count(without_fill_.begin(), without_fill_.end(), variable.name) == 0)) {
      check_write(
          nc_put_att_double(group, id, "_FillValue", kNetcdfTypes[variable.type], 1, &own_fill),
          variable.name);
    }
    for (const Array& attribute : dataset_.attributes(variable.name)) {
      if (variable.type == MWCDR_CHAR || std::string_view(attribute.name) != "_FillValue") {
        put(group, id, attribute);
      }
    }
  }

  static void put(int group, int id, const Array& attribute) {
    check_write(nc_put_att(group, id, attribute.name, kNetcdfTypes[attribute.type], attribute.count,
                           attribute.data),
                attribute.name);
  }

  NetcdfLock lock_;
  const Dataset& dataset_;
  int deflate_;
  OpenOutput output_;
  int file_ = output_.id();
  std::map<std::string, int> dimension_ids_;
  Names without_fill_;  // coordinates and their bounds
};

}  // namespace

void write_netcdf(const std::string& path, const Dataset& dataset, int deflate, int workers) {
  const std::vector<Array> variables = dataset.variables();
  const std::vector<Array> dimensions = dataset.dimensions();
  std::vector<PackedVariable> packed;
  std::vector<bool> is_packed;
  size_t room = 65536;
  for (const Array& attribute : dataset.attributes()) room += attribute.byte_count();
  for (const Array& variable : variables) {
    // NetCDF may give a variable that is named like a dimension another name in HDF5.
    const std::string_view name = variable.name;
    is_packed.push_back(deflate > 0 && variable.byte_count() >= kSmallestCompressed &&
                        !has_dimension(dimensions, name.substr(name.rfind('/') + 1)));
    room += 8192;
    for (const Array& attribute : dataset.attributes(variable.name)) room += attribute.byte_count();
    if (!is_packed.back()) {
      room += variable.byte_count();
      continue;
    }
    std::vector<std::byte> storage;
    const double fill = dataset.number("_FillValue", variable.name);
    packed.push_back(
        pack_chunks(variable, filled_values(variable, fill, storage), deflate, workers));
  }
  Definer(local_path(path), dataset, deflate, room).write(variables, is_packed);
  if (!packed.empty()) store_chunks(local_path(path), packed);
}

}  // namespace mwcdr
