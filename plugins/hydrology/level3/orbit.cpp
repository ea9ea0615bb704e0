// Finds the times, places and products of a level 2 file, and puts status codes back among them.
#include "level3/orbit.hpp"

#include <mwcdr/text.hpp>

#include "level2/layout.hpp"

namespace mwcdr::hydrology {
namespace {

std::span<float> position(const Dataset& file, const std::string& axis) {
  const std::string own = kGeolocation + axis;
  return file.get<float>(file.has(own) ? own : own + "_a2", kByPixel);
}

}  // namespace

Level2Orbit::Level2Orbit(const Dataset& file)
    : platform(plain_name(file.text("platform").substr(0, file.text("platform").find('>')))),
      instrument(plain_name(file.text("instrument"))),
      water_method(file.text("water_method")),
      views(file.dimension("npixel")),
      southbound(file.get<int8_t>(kDataFields + "orbital_mode", {"nscan"})),
      latitude(position(file, "latitude")),
      longitude(position(file, "longitude")) {
  for (const double seconds : file.get<double>(kGeolocation + "scan_time_since98", {"nscan"})) {
    time.push_back(seconds + kStartOf1998);
  }
  for (size_t product = 0; product < kProducts.size(); ++product) {
    const std::string name = kDataFields + kProducts[product].name;
    stored[product] = file.get_optional<Stored>(name, kByPixel);
    if (stored[product].empty()) continue;
    products.push_back(static_cast<Product>(product));
    const auto status = file.get_optional<int8_t>(name + "_status", kByPixel);
    for (size_t i = 0; i < status.size(); ++i) {
      // NOLINTNEXTLINE(bugprone-signed-char-misuse): a status is a signed number
      if (status[i] != 0) stored[product][i] = status[i];
    }
  }
  if (products.empty()) throw BadInput("it holds no hydrological product");
}

}  // namespace mwcdr::hydrology
