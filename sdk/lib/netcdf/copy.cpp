// Copies a file's variables and attributes into a dataset.
#include <mwcdr/output.h>

#include <cmath>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/text.hpp>

#include "encoding.hpp"

namespace mwcdr {

using namespace stored;

namespace {

constexpr int32_t kLargestInteger = 2'000'000'000;  // beyond it an integer counts as missing

// 0 for a type that a dataset cannot hold.
int32_t dataset_type(nc_type type) {
  if (type == NC_UINT || type == NC_UINT64) return MWCDR_INT64;
  const auto* match = std::find(kNetcdfTypes.begin(), kNetcdfTypes.end(), type);
  return match == kNetcdfTypes.end() ? 0 : static_cast<int32_t>(match - kNetcdfTypes.begin());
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

void read_as_stored(Place place, const Array& array) {
  if (array.count == 0) return;
  check_read(stored_type(place) == NC_UINT
                 ? nc_get_var_longlong(place.group, place.id, static_cast<long long*>(array.data))
                 : nc_get_var(place.group, place.id, array.data),
             array.name);
}

void blank_floats(const Array& array, const Encoding& encoding) {
  if (array.type == MWCDR_FLOAT32) encoding.blank(array.span<float>());
  if (array.type == MWCDR_FLOAT64) encoding.blank(array.span<double>());
}

void blank_integers(std::span<int32_t> values, const Encoding& encoding) {
  for (int32_t& value : values) {
    if (value <= -kLargestInteger || value >= kLargestInteger || encoding.is_missing(value))
      value = 0;
  }
}

// Reads values that need no conversion straight into the array, and holds the lock only for the
// library's part. False, with nothing read, for any others.
bool read_in_place(int file, const Array& array) {
  std::optional<Encoding> encoding;
  {
    const NetcdfLock lock;
    const Place place = place_of(file, array.name);
    if (!encoding.emplace(place).is_plain() || stored_type(place) != kNetcdfTypes.at(array.type))
      return false;
    read_as_stored(place, array);
  }
  blank_floats(array, *encoding);
  if (array.type == MWCDR_INT32) blank_integers(array.span<int32_t>(), *encoding);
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
    left_out.insert(left_out.end(), {"scale_factor", "add_offset", "valid_range", "valid_min",
                                     "valid_max", "_Unsigned"});
  } else if (stored_type(place) == NC_STRING && names.size() <= 1) {
    dataset.add_texts(variable, names.empty() ? "one" : names.front(), texts(variable));
  } else if (const int32_t type = dataset_type(stored_type(place)); type != 0) {
    const Array array = dataset.add_array(variable, type, names);
    read_as_stored(place, array);
    blank_floats(array, Encoding(place));
    if (type < MWCDR_FLOAT32) left_out.clear();
  } else {
    throw BadInput(variable + " has a type that mwcdr cannot hold");
  }
  copy_attributes(place, dataset, variable, left_out);
}

void NetcdfFile::copy_attributes_to(Dataset& dataset) const {
  const NetcdfLock lock;
  copy_attributes({id_, NC_GLOBAL}, dataset, "", split(MWCDR_RUN_ATTRIBUTES));
}

}  // namespace mwcdr
