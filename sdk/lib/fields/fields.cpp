// The door to fields in any format.
#include <fmt/core.h>

#include <cmath>
#include <fstream>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/text.hpp>

#include "storage.hpp"

namespace mwcdr {
namespace {

constexpr size_t kMostValuesInBlock = size_t{1} << 28;
constexpr size_t kMostNamesShown = 12;

std::string shortened_list(Names names) {
  if (names.size() > kMostNamesShown) {
    names.resize(kMostNamesShown);
    names.emplace_back("...");
  }
  return join(names);
}

}  // namespace

std::string Levels::text() const {
  switch (kind) {
    case LevelKind::kUnstated: return "no level";
    case LevelKind::kHeight:
      return size() > 1       ? "heights"
             : values[0] == 0 ? "the surface"
                              : fmt::format("{:g} m", values[0]);
    case LevelKind::kPressure:
      return size() > 1 ? "pressure levels" : fmt::format("the level {:g} hPa", values[0]);
    case LevelKind::kHybrid: return "hybrid levels";
    case LevelKind::kNumbered: return "model levels without their coefficients";
    default: return "another kind of level";
  }
}

void MapField::require_sound() const {
  for (const std::string& cause : {problem, time_problem}) {
    if (!cause.empty()) throw BadInput(name + ": " + cause);
  }
}

void MapField::blame_valid_range() const {
  if (!has_valid_range) return;
  throw BadInput(name +
                 " has no value within its valid_range, valid_min or valid_max; remove those if "
                 "they are out of date");
}

bool MapField::holds(size_t time, size_t level) const { return storage->holds(time, level); }

std::vector<float> MapField::read(const std::string& path, const FieldBlock& block) const {
  if (!problem.empty()) require_sound();
  if (block.first_time + block.times > std::max<size_t>(times.size(), 1) ||
      block.first_level + block.levels > levels.size()) {
    throw Error("a block lies outside the field " + name);
  }
  if (block.times * block.levels * points() > kMostValuesInBlock) {
    throw BadInput(
        fmt::format("{}: one step is over the limit of {} values", name, kMostValuesInBlock));
  }
  return storage->read(path, *this, block);
}

std::string FileFields::instead() const {
  if (!off_grid.empty()) {
    return shortened_list(off_grid) +
           " is not on a grid of latitudes and longitudes; regrid it, as with cdo remapbil";
  }
  Names names;
  for (const MapField& field : fields) names.push_back(field.name + " on " + field.levels.text());
  names.insert(names.end(), others.begin(), others.end());
  return names.empty() ? "it has no field" : "it has " + shortened_list(names);
}

void check_grid_size(size_t rows, size_t columns) {
  if (rows == 0 || columns == 0) throw BadInput("its grid is empty");
  if (rows > kMostMapPoints / columns) {
    throw BadInput(fmt::format("its grid of {} by {} is over the limit of {} points", rows, columns,
                               kMostMapPoints));
  }
}

void check_positions(const MapField& field) {
  const auto within = [](const std::vector<double>& degrees, double limit) {
    return std::ranges::all_of(degrees, [&](double value) { return std::abs(value) <= limit; });
  };
  if (!within(field.latitude, 90.001)) throw BadInput("a latitude is missing or impossible");
  if (!within(field.longitude, 720)) throw BadInput("a longitude is missing or impossible");
}

// A bulletin's heading may come first.
bool has_grib_signature(std::span<const uint8_t> head) {
  const std::string_view text = as_characters(head).substr(0, 4096);
  const size_t at = text.find("GRIB");
  return !has_netcdf_signature(head) && at != std::string_view::npos && at + 7 < text.size() &&
         (text[at + 7] == 1 || text[at + 7] == 2);
}

FileFields find_fields(const std::string& path, const WantedField& wanted) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw BadInput(fmt::format("cannot be read: {}", std::strerror(errno)));
  std::vector<uint8_t> head(16384);
  file.read(reinterpret_cast<char*>(head.data()), std::ssize(head));
  head.resize(file.gcount());
  if (has_netcdf_signature(head)) return find_netcdf_fields(path, wanted);
  if (has_grib_signature(head)) return find_grib_fields(path, wanted);
  throw BadInput("is neither GRIB nor NetCDF");
}

}  // namespace mwcdr
