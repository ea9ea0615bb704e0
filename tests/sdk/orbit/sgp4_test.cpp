// SGP4 against Vallado's verification cases, and the WGS-84 ellipsoid.
#include <gtest/gtest.h>
#include <unistd.h>

#include <mwcdr/error.hpp>
#include <mwcdr/sgp4.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::orbit {
namespace {

// Vallado's verification cases and results, as Debian's python3-sgp4 ships them.
constexpr const char* kCases = "/usr/lib/python3/dist-packages/sgp4/SGP4-VER.TLE";
constexpr const char* kResults = "/usr/lib/python3/dist-packages/sgp4/tcppver.out";

bool is_near_earth(const Elements& set) { return kTurn / set.mean_motion < 225; }

TEST(Sgp4, MatchesTheNearEarthVerificationVectorsWithinAMetre) {
  if (access(kCases, R_OK) != 0) GTEST_SKIP() << "no " << kCases;
  const ElementFile file = parse_elements(read_file(kCases));
  const Elements* set = nullptr;
  int satellites = 0;
  double worst = 0;
  for (const std::string& line : split(read_text(kResults), "\n")) {
    const std::vector<std::string> words = split(line);
    if (words.at(1) == "xx") {
      const auto sets = file.satellites.find(std::stoi(words[0]));
      const bool wanted = sets != file.satellites.end() && is_near_earth(sets->second[0]);
      set = wanted ? sets->second.data() : nullptr;
      satellites += wanted ? 1 : 0;
    } else if (set != nullptr) {
      const Vector expected{std::stod(words[1]), std::stod(words[2]), std::stod(words[3])};
      const double km =
          (Sgp4(*set).position(set->epoch + 60 * std::stod(words[0])) - expected).length();
      EXPECT_LT(km, 0.001) << line;
      worst = std::max(worst, km);
    }
  }
  EXPECT_EQ(satellites, 9);
  RecordProperty("worst_mm", std::to_string(worst * 1e6));
}

TEST(Sgp4, RefusesDeepSpaceOrbits) {
  const Elements geostationary{0, 0, 0.01, 0, 0.0001, 0, 0, kTurn / 1436, 1};
  EXPECT_THROW(Sgp4{geostationary}, BadInput);
}

TEST(Earth, HasThePolarRadiusOfWgs84AndInvertsItself) {
  EXPECT_NEAR(earth_fixed({90, 0}).z, 6356.752314, 1e-6);
  for (int latitude = -90; latitude <= 90; latitude += 15) {
    const Place place = place_of(earth_fixed({static_cast<double>(latitude), -123, 850}));
    EXPECT_NEAR(place.latitude, latitude, 1e-8);
    EXPECT_NEAR(place.height, 850, 1e-6);
  }
}

}  // namespace
}  // namespace mwcdr::orbit
