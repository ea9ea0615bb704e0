// Lays out an empty dataset of radiosonde profiles.
#include <mwcdr/cells.hpp>
#include <mwcdr/sonde_profiles.hpp>

namespace mwcdr {

Dataset make_profiles(const ProfileLayout& layout) {
  if (layout.months.size() * layout.pressure.size() * layout.latitude.size() > size_t{1} << 28) {
    throw BadInput("has too many sites and levels: give fixed stations and standard levels");
  }
  Dataset profiles("profiles");
  add_month_coordinate(profiles, layout.months);
  const auto add = [&](const char* name, const char* axis, const char* units,
                       const std::vector<double>& values) {
    profiles.set_dimension(axis, values.size());
    std::copy(values.begin(), values.end(), profiles.add<double>(name, {axis}, units).begin());
  };
  add("pressure", "level", "hPa", layout.pressure);
  add("latitude", "site", "degrees_north", layout.latitude);
  add("longitude", "site", "degrees_east", layout.longitude);
  profiles.add<float>("temperature", {"time", "level", "site"}, "K");
  return profiles;
}

}  // namespace mwcdr
