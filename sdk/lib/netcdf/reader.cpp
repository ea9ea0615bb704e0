#include <fmt/core.h>

#include <cmath>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/text.hpp>

#include "library.hpp"

namespace mwcdr {
namespace {

constexpr size_t kMostValuesRead = size_t{1} << 28;
constexpr int32_t kLargestInteger = 2'000'000'000;  // beyond it an integer counts as missing

void check_read(int status, const std::string& what) {
  if (status != NC_NOERR) {
    throw BadInput(fmt::format("cannot read {}: {}", what, nc_strerror(status)));
  }
}

// A variable, or with NC_GLOBAL the file.
struct Place {
  int group;
  int id;
};

std::optional<Place> find_place(int file, const std::string& variable) {
  if (variable.empty()) return Place{file, NC_GLOBAL};
  Place place{file, 0};
  const size_t slash = variable.rfind('/');
  if (slash != std::string::npos && slash > 0 &&
      nc_inq_grp_full_ncid(file, variable.substr(0, slash).c_str(), &place.group) != NC_NOERR) {
    return std::nullopt;
  }
  if (nc_inq_varid(place.group, variable.c_str() + (slash + 1), &place.id) != NC_NOERR) {
    return std::nullopt;
  }
  return place;
}

Place place_of(int file, const std::string& variable) {
  if (const std::optional<Place> place = find_place(file, variable)) return *place;
  throw BadInput("there is no variable " + variable);
}

nc_type stored_type(Place place) {
  nc_type type = NC_NAT;
  nc_inq_vartype(place.group, place.id, &type);
  return type;
}

// 0 for a type that a dataset cannot hold.
int32_t dataset_type(nc_type type) {
  if (type == NC_UINT || type == NC_UINT64) return MWCDR_INT64;
  const auto* match = std::find(kNetcdfTypes.begin(), kNetcdfTypes.end(), type);
  return match == kNetcdfTypes.end() ? 0 : static_cast<int32_t>(match - kNetcdfTypes.begin());
}

std::vector<std::pair<std::string, size_t>> axes_of(Place place) {
  int rank = 0;
  check_read(nc_inq_varndims(place.group, place.id, &rank), "the dimensions");
  std::vector<int> ids(rank);
  nc_inq_vardimid(place.group, place.id, ids.data());
  std::vector<std::pair<std::string, size_t>> axes;
  for (const int id : ids) {
    std::array<char, NC_MAX_NAME + 1> name{};
    size_t length = 0;
    check_read(nc_inq_dim(place.group, id, name.data(), &length), "a dimension");
    axes.emplace_back(name.data(), length);
  }
  return axes;
}

size_t checked_count(const std::vector<size_t>& shape, const std::string& variable) {
  size_t count = 1;
  for (const size_t length : shape) {
    if (__builtin_mul_overflow(count, length, &count) || count > kMostValuesRead) {
      throw BadInput(fmt::format("{} is over the limit of {} values", variable, kMostValuesRead));
    }
  }
  return count;
}

Names take_strings(std::vector<char*>& strings) {
  Names texts(strings.size());
  for (size_t i = 0; i < texts.size(); ++i) texts[i] = strings[i] != nullptr ? strings[i] : "";
  nc_free_string(strings.size(), strings.data());
  return texts;
}

std::string attribute_text(Place place, const char* name) {
  nc_type type = NC_NAT;
  size_t length = 0;
  nc_inq_att(place.group, place.id, name, &type, &length);
  if (type == NC_STRING) {
    std::vector<char*> strings(length);
    check_read(nc_get_att_string(place.group, place.id, name, strings.data()), name);
    return join(take_strings(strings), "\n");
  }
  if (type != NC_CHAR) return {};
  std::string text(length, '\0');
  check_read(nc_get_att_text(place.group, place.id, name, text.data()), name);
  return text.substr(0, text.find('\0'));
}

std::vector<double> attribute_numbers(Place place, const char* name) {
  size_t length = 0;
  nc_inq_attlen(place.group, place.id, name, &length);
  std::vector<double> values(length);
  if (length > 0 && nc_get_att_double(place.group, place.id, name, values.data()) != NC_NOERR) {
    return {};
  }
  return values;
}

std::vector<double> fill_values(Place place) {
  std::vector<double> fills = attribute_numbers(place, "_FillValue");
  if (fills.empty()) {
    const nc_type type = stored_type(place);
    if (type == NC_FLOAT || type == NC_DOUBLE) fills = {NC_FILL_DOUBLE};
    if (type == NC_SHORT) fills = {NC_FILL_SHORT};
    if (type == NC_INT) fills = {NC_FILL_INT};
  }
  for (const double value : attribute_numbers(place, "missing_value")) fills.push_back(value);
  std::erase_if(fills, [](double value) { return std::isnan(value); });
  return fills;
}

template <class T>
void blank_fills(std::span<T> values, const std::vector<double>& fills, bool stored_as_float) {
  for (const double fill : fills) {
    const T mark = static_cast<T>(stored_as_float ? static_cast<float>(fill) : fill);
#pragma omp simd
    for (size_t i = 0; i < values.size(); ++i)
      values[i] = values[i] == mark ? static_cast<T>(kMissing) : values[i];
  }
}

void blank_integers(std::span<int32_t> values, const std::vector<double>& fills) {
  for (const double fill : fills) {
    if (std::abs(fill) < kLargestInteger && fill == std::trunc(fill))
      std::ranges::replace(values, static_cast<int32_t>(fill), 0);
  }
#pragma omp simd
  for (size_t i = 0; i < values.size(); ++i) {
    values[i] = (values[i] > -kLargestInteger) & (values[i] < kLargestInteger) ? values[i] : 0;
  }
}

template <class T>
std::vector<T> read_physical(Place place, const std::string& variable, Slab slab,
                             int (*get)(int, int, const size_t*, const size_t*, T*)) {
  const auto axes = axes_of(place);
  if (slab.count.empty()) {
    for (const auto& axis : axes) slab.count.push_back(axis.second);
  }
  if (slab.start.empty()) slab.start.resize(axes.size());
  if (slab.start.size() != axes.size() || slab.count.size() != axes.size()) {
    throw BadInput(fmt::format("{} has {} dimensions, which is unexpected", variable, axes.size()));
  }
  std::vector<T> values(checked_count(slab.count, variable));
  if (values.empty()) return values;
  check_read(get(place.group, place.id, slab.start.data(), slab.count.data(), values.data()),
             variable);
  blank_fills<T>(values, fill_values(place), stored_type(place) == NC_FLOAT);
  for (const double scale : attribute_numbers(place, "scale_factor")) {
    for (T& value : values) value = static_cast<T>(value * scale);
  }
  for (const double offset : attribute_numbers(place, "add_offset")) {
    for (T& value : values) value = static_cast<T>(value + offset);
  }
  return values;
}

void copy_attributes(Place place, Dataset& dataset, const std::string& variable,
                     const Names& left_out) {
  int count = 0;
  nc_inq_varnatts(place.group, place.id, &count);
  for (int i = 0; i < count; ++i) {
    std::array<char, NC_MAX_NAME + 1> buffer{};
    check_read(nc_inq_attname(place.group, place.id, i, buffer.data()), "an attribute");
    const char* name = buffer.data();
    if (std::find(left_out.begin(), left_out.end(), name) != left_out.end()) continue;
    nc_type type = NC_NAT;
    size_t length = 0;
    check_read(nc_inq_att(place.group, place.id, name, &type, &length), name);
    if (type == NC_CHAR || type == NC_STRING) {
      dataset.set_text(name, attribute_text(place, name), variable);
    } else if (dataset_type(type) != 0) {
      std::vector<long long> raw(length);  // wide enough for any type
      const auto get = [&] { return nc_get_att(place.group, place.id, name, raw.data()); };
      check_read(
          type == NC_UINT ? nc_get_att_longlong(place.group, place.id, name, raw.data()) : get(),
          name);
      dataset.set_attribute(name, dataset_type(type), std::ssize(raw), raw.data(), variable);
    }
  }
}

void list_variables(int group, const std::string& prefix, Names& names) {
  std::array<char, NC_MAX_NAME + 1> name{};
  int count = 0;
  nc_inq_nvars(group, &count);
  for (int id = 0; id < count; ++id) {
    check_read(nc_inq_varname(group, id, name.data()), "a variable's name");
    names.push_back(prefix + name.data());
  }
  count = 0;
  nc_inq_grps(group, &count, nullptr);
  std::vector<int> children(count);
  nc_inq_grps(group, nullptr, children.data());
  for (const int child : children) {
    check_read(nc_inq_grpname(child, name.data()), "a group's name");
    list_variables(child, prefix + name.data() + "/", names);
  }
}

void read_as_stored(Place place, const Array& array) {
  if (array.count == 0) return;
  check_read(stored_type(place) == NC_UINT
                 ? nc_get_var_longlong(place.group, place.id, static_cast<long long*>(array.data))
                 : nc_get_var(place.group, place.id, array.data),
             array.name);
  if (array.type == MWCDR_FLOAT32) blank_fills(array.span<float>(), fill_values(place), true);
  if (array.type == MWCDR_FLOAT64) blank_fills(array.span<double>(), fill_values(place), false);
}

// Reads values that need no conversion straight into the array, and holds the lock only for the
// library's part. False, with nothing read, for any others.
bool read_in_place(int file, const Array& array) {
  std::vector<double> fills;
  {
    const NetcdfLock lock;
    const Place place = place_of(file, array.name);
    if (array.count == 0 || stored_type(place) != kNetcdfTypes.at(array.type) ||
        !attribute_numbers(place, "scale_factor").empty() ||
        !attribute_numbers(place, "add_offset").empty()) {
      return false;
    }
    check_read(nc_get_var(place.group, place.id, array.data), array.name);
    fills = fill_values(place);
  }
  if (array.type == MWCDR_FLOAT32) blank_fills(array.span<float>(), fills, true);
  if (array.type == MWCDR_FLOAT64) blank_fills(array.span<double>(), fills, false);
  if (array.type == MWCDR_INT32) blank_integers(array.span<int32_t>(), fills);
  return true;
}

void read_converted(const NetcdfFile& file, const Array& array) {
  if (array.type == MWCDR_FLOAT32) {
    std::ranges::copy(file.floats(array.name), array.span<float>().begin());
  } else if (array.type == MWCDR_FLOAT64) {
    std::ranges::copy(file.doubles(array.name), array.span<double>().begin());
  } else {
    std::ranges::transform(
        file.doubles(array.name), array.span<int32_t>().begin(), [](double value) {
          return std::abs(value) < kLargestInteger ? static_cast<int32_t>(std::lround(value)) : 0;
        });
  }
}

}  // namespace

bool has_netcdf_signature(std::span<const uint8_t> head) {
  const std::string_view text(reinterpret_cast<const char*>(head.data()), head.size());
  // HDF5 allows a user block before its signature.
  for (size_t at = 0; at < text.size(); at = std::max<size_t>(512, 2 * at)) {
    if (text.substr(at).starts_with("\x89HDF\r\n\x1A\n")) return true;
  }
  return text.starts_with("CDF\x01") || text.starts_with("CDF\x02") || text.starts_with("CDF\x05");
}

NetcdfFile::NetcdfFile(const std::string& path) {
  // The library would take a relative name like "http://host/x" for an address.
  const std::string local = path.starts_with('/') ? path : "./" + path;
  const NetcdfLock lock;
  const int status = nc_open(local.c_str(), NC_NOWRITE, &id_);
  if (status != NC_NOERR) {
    throw BadInput(fmt::format("cannot be opened as NetCDF or HDF5, and may be cut short ({})",
                               nc_strerror(status)));
  }
}

NetcdfFile::~NetcdfFile() {
  const NetcdfLock lock;
  nc_close(id_);
}

Names NetcdfFile::variables() const {
  const NetcdfLock lock;
  Names names;
  list_variables(id_, "", names);
  return names;
}

bool NetcdfFile::has(const std::string& variable) const {
  const NetcdfLock lock;
  return !variable.empty() && find_place(id_, variable).has_value();
}

Names NetcdfFile::dimensions(const std::string& variable) const {
  const NetcdfLock lock;
  Names names;
  for (const auto& axis : axes_of(place_of(id_, variable))) names.push_back(axis.first);
  return names;
}

std::vector<size_t> NetcdfFile::shape(const std::string& variable) const {
  const NetcdfLock lock;
  std::vector<size_t> lengths;
  for (const auto& axis : axes_of(place_of(id_, variable))) lengths.push_back(axis.second);
  return lengths;
}

std::string NetcdfFile::text(const std::string& attribute, const std::string& variable) const {
  const NetcdfLock lock;
  return attribute_text(place_of(id_, variable), attribute.c_str());
}

double NetcdfFile::number(const std::string& attribute, const std::string& variable) const {
  const NetcdfLock lock;
  const std::vector<double> values = attribute_numbers(place_of(id_, variable), attribute.c_str());
  return values.empty() ? kMissing : values.front();
}

std::vector<double> NetcdfFile::doubles(const std::string& variable, const Slab& slab) const {
  const NetcdfLock lock;
  return read_physical(place_of(id_, variable), variable, slab, nc_get_vara_double);
}

std::vector<float> NetcdfFile::floats(const std::string& variable, const Slab& slab) const {
  const NetcdfLock lock;
  const Place place = place_of(id_, variable);
  if (stored_type(place) == NC_FLOAT)
    return read_physical(place, variable, slab, nc_get_vara_float);
  const std::vector<double> values = doubles(variable, slab);
  return {values.begin(), values.end()};
}

std::vector<double> NetcdfFile::times(const std::string& variable) const {
  return decode_cf_times(doubles(variable), text("units", variable), text("calendar", variable));
}

Names NetcdfFile::texts(const std::string& variable) const {
  const NetcdfLock lock;
  const Place place = place_of(id_, variable);
  const std::vector<size_t> lengths = shape(variable);
  const size_t count = checked_count(lengths, variable);
  if (count == 0) return {};
  if (stored_type(place) == NC_STRING) {
    std::vector<char*> strings(count);
    check_read(nc_get_var_string(place.group, place.id, strings.data()), variable);
    return take_strings(strings);
  }
  std::string characters(count, '\0');
  check_read(nc_get_var_text(place.group, place.id, characters.data()), variable);
  const size_t width = lengths.empty() ? 1 : lengths.back();
  Names rows;
  for (size_t at = 0; at < count; at += width) {
    rows.push_back(characters.substr(at, std::min(width, characters.find('\0', at) - at)));
  }
  return rows;
}

void NetcdfFile::copy_to(Dataset& dataset, const std::string& variable, int32_t as) const {
  const Names names = dimensions(variable);
  const std::vector<size_t> lengths = shape(variable);
  checked_count(lengths, variable);
  for (size_t i = 0; i < names.size(); ++i) dataset.set_dimension(names[i], lengths[i]);
  if (as != 0) {
    const Array array = dataset.add_array(variable, as, names);
    if (!read_in_place(id_, array)) read_converted(*this, array);
  }
  const NetcdfLock lock;
  const Place place = place_of(id_, variable);
  Names left_out = {"_FillValue", "missing_value"};
  if (as != 0) {
    left_out.insert(left_out.end(), {"scale_factor", "add_offset", "valid_range"});
  } else if (stored_type(place) == NC_STRING && names.size() <= 1) {
    dataset.add_texts(variable, names.empty() ? "one" : names.front(), texts(variable));
  } else if (const int32_t type = dataset_type(stored_type(place)); type != 0) {
    read_as_stored(place, dataset.add_array(variable, type, names));
    if (type < MWCDR_FLOAT32) left_out.clear();
  } else {
    throw BadInput(variable + " has a type that mwcdr cannot hold");
  }
  copy_attributes(place, dataset, variable, left_out);
}

void NetcdfFile::copy_attributes_to(Dataset& dataset) const {
  const NetcdfLock lock;
  copy_attributes({id_, NC_GLOBAL}, dataset, "", {});
}

Dataset NetcdfFile::read_all() const {
  Dataset dataset;
  copy_attributes_to(dataset);
  for (const std::string& variable : variables()) copy_to(dataset, variable);
  return dataset;
}

}  // namespace mwcdr
