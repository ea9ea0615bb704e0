// Addresses and names, as text alone: nothing here sends a request.
#include <gtest/gtest.h>

#include <mwcdr/calendar.hpp>

#include "archive/source.hpp"
#include "web/failure.hpp"

namespace mwcdr::fetch {
namespace {

TEST(Sources, GiveTheAddressThatOthersHaveUsed) {
  const Collection amsua =
      choose_collections(read_source("products/sources/nnja.toml"), "amsua").at(0);
  const double time = time_of(2015, 1, 3, 6 * kSecondsPerHour);
  Address file = *amsua.bucket;
  file.path = amsua.prefixes.at(0).filled(time) + amsua.names.at(0).filled(time);
  const std::string key =
      "/observations/reanalysis/amsua/1bamua/2015/01/bufr/gdas.20150103.t06z.1bamua.tm00.bufr_d";
  EXPECT_EQ(Router("").url(file), "https://noaa-reanalyses-pds.s3.amazonaws.com" + key);
  EXPECT_EQ(Router("http://127.0.0.1:9/m").url(file),
            "http://127.0.0.1:9/m/noaa-reanalyses-pds" + key);
}

TEST(Router, KeepsRedirectsWithinTheEndpoint) {
  const Router router("http://127.0.0.1:9/m/");
  const std::string from = "http://127.0.0.1:9/m/a";
  EXPECT_EQ(router.redirected(from, "HTTP://127.0.0.1:9/m/x/../b?c#d"), "http://127.0.0.1:9/m/b?c");
  for (const char* to : {"http://127.0.0.1:90/m/a", "http://127.0.0.1:9/mx", "file:///m/a",
                         "http://127.0.0.1:9/m/../a", "https://127.0.0.1:9/m/a",
                         "http://127.0.0.1:9@127.0.0.1:10/m/a"})
    EXPECT_THROW(router.redirected(from, to), Failure) << to;
}

TEST(NamePattern, ReadsDates) {
  const NamePattern orbit("*_D{YY}{DDD}_S*.nc");
  EXPECT_EQ(orbit.match("A_D1_D08200_S01.nc.nc")->start, time_of(2008, 7, 18));
  EXPECT_EQ(orbit.match("_D98365_S.nc")->start, time_of(1998, 12, 31));
  EXPECT_EQ(orbit.match("_D08366_S.nc")->end(), time_of(2009, 1, 1));
  for (const char* name : {"_D09366_S.nc", "_D08000_S.nc", "_D-0200_S.nc", "_D08200_S.nc4", ""})
    EXPECT_FALSE(orbit.match(name)) << name;
  EXPECT_FALSE(NamePattern("{YYYY}{MM}{DD}").match("20150229"));
}

TEST(NamePattern, TakesTheRestFromTheFolder) {
  const Moment day{time_of(2021, 3, 23), Precision::kDay};
  EXPECT_EQ(NamePattern("t{HH}z").match("t18z", day)->start, day.start + 18 * kSecondsPerHour);
  EXPECT_EQ(NamePattern("*").match("any", day)->end(), time_of(2021, 3, 24));
}

}  // namespace
}  // namespace mwcdr::fetch
