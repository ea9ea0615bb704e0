// Reads the geometry, surface types and quality flags of a fundamental climate data record's file.
#include "fcdr_file.hpp"

#include <cmath>
#include <mwcdr/scan_geometry.hpp>

namespace mwcdr {

void read_geometry(const FcdrFile& file, const SwathArrays& swath) {
  const std::vector<double> time = file.times();
  std::copy(time.begin(), time.end(), swath.time.begin());
  file.read(file.of_antenna(kPlaces, "latitude"), -90, 90, swath.latitude);
  file.read(file.of_antenna(kPlaces, "longitude"), -180, 180, swath.longitude);
  std::string incidence = file.of_antenna(kData, "earth_angle_of_incidence");
  if (!file.netcdf().has(incidence)) incidence = file.of_antenna(kData, "earth_incidence_angle");
  file.read(incidence, -90, 90, swath.zenith_angle);
  for (size_t i = 0; i < swath.latitude.size(); ++i) {
    swath.zenith_angle[i] = std::abs(swath.zenith_angle[i]);
    if (std::isnan(swath.latitude[i])) swath.longitude[i] = kMissing;
  }
  const std::string sun = kData + std::string("solar_zenith_angle");
  if (!swath.solar_zenith_angle.empty() && file.netcdf().has(sun)) {
    file.read(sun, 0, 180, swath.solar_zenith_angle);
  }
  const std::string mode = kData + std::string("orbital_mode");
  if (!file.netcdf().has(mode)) return find_directions(swath);
  const std::vector<float> southbound = file.netcdf().floats(mode);
  for (size_t scan = 0; scan < std::min(swath.scans, southbound.size()); ++scan) {
    swath.ascending[scan] = southbound[scan] == 0 ? 1 : southbound[scan] == 1 ? 0 : -1;
  }
}

void read_surface(const FcdrFile& file, Dataset& swath) {
  const std::string name = file.of_antenna(kData, "surface_type");
  if (!file.netcdf().has(name)) return;
  std::vector<float> stored(file.scans() * file.views());
  file.read(name, 0, 2, stored);
  const auto types = swath.add<int8_t>("surface_type", {"scan", "fov"}, "", "surface type");
  std::transform(stored.begin(), stored.end(), types.begin(),
                 [](float type) { return static_cast<int8_t>(std::isnan(type) ? -1 : type); });
  swath.set_numbers<int8_t>("flag_values", {-1, 0, 1, 2}, "surface_type");
  swath.set_text("flag_meanings", "unknown ocean land coast", "surface_type");
}

// A scan that is unusable in any channel is so in all.
void apply_flags(const FcdrFile& file, const Sources& sources, const Swath& swath,
                 const SwathArrays& arrays) {
  std::string name = kData + std::string("flag_brightness_temperature");
  if (!file.netcdf().has(name)) name = kData + std::string("product_quality_flag");
  if (file.netcdf().shape(name) != std::vector<size_t>{swath.scans, sources.size()}) {
    throw BadInput(name + " is not by scan and channel");
  }
  const std::vector<float> flags = file.netcdf().floats(name);
  for (size_t i = 0; i < flags.size(); ++i) {
    const size_t scan = i / sources.size();
    const uint8_t bits =
        std::abs(flags[i]) < 256 ? static_cast<int>(flags[i]) & 0xFF : kUnusableScan;
    const int index = swath.index_of(sources[i % sources.size()].first);
    if (index >= 0) arrays.flag(index, scan, bits);
    if ((bits & kUnusableScan) == 0) continue;
    swath.drop_scan(scan);
    arrays.flag_scan(scan, kUnusableScan);
  }
}

}  // namespace mwcdr
