// Opens a file, and reads its variables and attributes.
#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/text.hpp>

#include "classic_header.hpp"
#include "encoding.hpp"

namespace mwcdr {

using namespace stored;

namespace {

constexpr int kLocksUnsupportedOnCray = 524;  // an errno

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
  Encoding(place).decode<T>(values);
  return values;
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

}  // namespace

bool has_netcdf_signature(std::span<const uint8_t> head) {
  const std::string_view text = as_characters(head);
  // HDF5 allows a user block before its signature.
  for (size_t at = 0; at < text.size(); at = std::max<size_t>(512, 2 * at)) {
    if (text.substr(at).starts_with("\x89HDF\r\n\x1A\n")) return true;
  }
  return text.starts_with("CDF\x01") || text.starts_with("CDF\x02") || text.starts_with("CDF\x05");
}

NetcdfFile::NetcdfFile(const std::string& path) {
  // The library would take a relative name like "http://host/x" for an address.
  const std::string local = path.starts_with('/') ? path : "./" + path;
  std::ifstream stream(local, std::ios::binary);
  if (!stream) throw BadInput(fmt::format("cannot be read: {}", std::strerror(errno)));
  std::error_code not_a_file;
  check_classic_size(stream, std::filesystem::file_size(local, not_a_file));
  const NetcdfLock lock;
  errno = 0;
  const int status = nc_open(local.c_str(), NC_NOWRITE, &id_);
  if (status == NC_NOERR) return;
  // HDF5 has one status for everything, but leaves the cause of a failed lock in errno.
  if (errno == EWOULDBLOCK) throw BadInput("cannot be read: another program has locked it");
  if (errno == ENOLCK || errno == kLocksUnsupportedOnCray) {
    throw BadInput("cannot be read: its file system has no locks; set HDF5_USE_FILE_LOCKING=FALSE");
  }
  throw BadInput(fmt::format("cannot be opened as NetCDF or HDF5, and may be cut short ({})",
                             nc_strerror(status)));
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

std::string NetcdfFile::find_near(const std::string& variable, const std::string& name) const {
  if (name.empty()) return {};
  if (name.starts_with('/')) return has(name.substr(1)) ? name.substr(1) : "";
  for (size_t slash = variable.rfind('/'); slash != std::string::npos && slash > 0;
       slash = variable.rfind('/', slash - 1)) {
    std::string nested = variable.substr(0, slash + 1) + name;
    if (has(nested)) return nested;
  }
  return has(name) ? name : "";
}

bool NetcdfFile::is_numeric(const std::string& variable) const {
  const NetcdfLock lock;
  const nc_type type = stored_type(place_of(id_, variable));
  return type != NC_CHAR && type < NC_STRING;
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

std::vector<double> NetcdfFile::numbers(const std::string& attribute,
                                        const std::string& variable) const {
  const NetcdfLock lock;
  return attribute_numbers(place_of(id_, variable), attribute.c_str());
}

double NetcdfFile::number(const std::string& attribute, const std::string& variable) const {
  const std::vector<double> values = numbers(attribute, variable);
  return values.empty() ? kMissing : values.front();
}

std::vector<double> NetcdfFile::doubles(const std::string& variable, const Slab& slab) const {
  const NetcdfLock lock;
  return read_physical(place_of(id_, variable), variable, slab, nc_get_vara_double);
}

std::vector<float> NetcdfFile::floats(const std::string& variable, const Slab& slab) const {
  const NetcdfLock lock;
  const Place place = place_of(id_, variable);
  if (Encoding(place).fits_float()) return read_physical(place, variable, slab, nc_get_vara_float);
  const std::vector<double> values = doubles(variable, slab);
  return {values.begin(), values.end()};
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

}  // namespace mwcdr
