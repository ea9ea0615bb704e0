// Reads a variable's values as they are stored.
#include "stored.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

namespace mwcdr::stored {
namespace {

constexpr size_t kMostValuesRead = size_t{1} << 28;

}  // namespace

void check_read(int status, const std::string& what) {
  if (status != NC_NOERR) {
    throw BadInput(fmt::format("cannot read {}: {}", what, nc_strerror(status)));
  }
}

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

}  // namespace mwcdr::stored
