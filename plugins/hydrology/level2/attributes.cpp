// A level 2 file's name and global attributes, with how its products were made.
#include <fmt/core.h>

#include <ctime>
#include <mwcdr/calendar.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

#include "level2/layout.hpp"

namespace mwcdr::hydrology {
namespace {

// NaN twice if there is no value.
template <class T>
std::pair<T, T> extremes(std::span<T> values) {
  T least = std::numeric_limits<T>::infinity();
  T most = -least;
  for (const T value : values) {
    least = value < least ? value : least;
    most = value > most ? value : most;
  }
  return least <= most ? std::pair(least, most) : std::pair<T, T>(kMissing, kMissing);
}

std::string clock_digits(double time) {
  return join(split(format_time(time).substr(11, 8), ":"), "");
}

std::string level2_name(const Level2Source& source, const Level2Identity& identity,
                        const std::string& version, double start, double end) {
  const auto orbit = [&](const char* attribute, int modulus) {
    const double number = source.dataset.number(attribute);
    return number > 0 && number < 1e9 ? static_cast<int>(number) % modulus : 0;
  };
  const Date date = date_of(start);
  return fmt::format("{}_{}_{}_TCDR_{}_D{:02}{:03}_S{}_E{}_B{:05}{:02}.nc",
                     plain_name(identity.metadata.at("producer")), version,
                     source.sounder.file["code"].text(), identity.satellite_code, date.year % 100,
                     date.day_of_year, clock_digits(start), clock_digits(end),
                     orbit("orbit_number", 100000), orbit("last_orbit_number", 100));
}

std::string input_names(const Dataset& swath) {
  Names names;
  for (const char* attribute : {"mwcdr_input", "partner_inputs", "model_inputs"}) {
    for (const std::string& path : split(swath.text(attribute), "\n"))
      names.push_back(path.substr(path.rfind('/') + 1));
  }
  return join(names, ",");
}

// Beyond those of the document: how the products were made.
void add_method(Dataset& file, const Dataset& swath) {
  file.set_text("instrument", swath.text("instrument"));
  file.set_text("input_kind", temperature_kind(swath) + " temperature");
  for (const Array& attribute : swath.attributes()) {
    const std::string name = attribute.name;
    if (names::is_inherited(name) || name == "water_method" || name == "tpw_set" ||
        name == "asymmetry_set" || name == "intercalibrated_to") {
      file.set_text(name, swath.text(name));
    }
  }
}

}  // namespace

void add_level2_attributes(Dataset& file, const Level2Source& source,
                           const Level2Identity& identity) {
  const auto [start, end] = extremes(source.swath.time);
  if (!is_valid_time(start) || !is_valid_time(end)) throw BadInput("its scans have no valid times");
  const bool cf = source.follows_cf;
  const Settings& facts = source.sounder.file;
  const std::string name =
      level2_name(source, identity, plain_name(identity.metadata.at("version")), start, end);
  const auto from_metadata = [&](const char* attributes) {
    for (const std::string& attribute : split(attributes))
      file.set_text(attribute, identity.metadata.at(attribute));
  };
  const std::string platform = source.dataset.text("platform");
  Names products;
  for (const Product product : source.products()) products.emplace_back(kProducts[product].name);

  file.set_file_name(name);
  file.set_text("mwcdr_supersedes", level2_name(source, identity, "*", start, end));
  file.set_text("Conventions", cf ? "CF-1.8" : "CF-1.5");
  file.set_text(
      "Metadata_Conventions",
      file.text("Conventions") + ", Unidata Dataset Discovery v1.0, NOAA CDR v1.0, GDS v2.0");
  file.set_text("standard_name_vocabulary", "CF Standard Name Table (v18, 22 July 2011)");
  file.set_text("id", name);
  from_metadata("naming_authority metadata_link");
  file.set_text("title",
                fmt::format("{} {} TCDR", identity.metadata.at("producer"), facts["code"].text()));
  from_metadata("product_version date_issued summary");
  file.set_text("keywords",
                "EARTH SCIENCE > SPECTRAL/ENGINEERING > MICROWAVE > BRIGHTNESS TEMPERATURE");
  file.set_text("keywords_vocabulary",
                "NASA Global Change Master Directory (GCMD) Earth Science Keywords, Version 6.0");
  file.set_text("platform", cf || identity.satellite_long_name.empty()
                                ? platform
                                : platform + " > " + identity.satellite_long_name);
  file.set_text("sensor", facts["sensor"].text());
  file.set_text("cdm_data_type", "Swath");
  from_metadata("cdr_program");
  file.set_text("cdr_variable", join(products));
  file.set_text("source", input_names(source.dataset));
  file.set_text(cf ? "references" : "refrences",
                "CDRP-ATBD-0804 Rev. 1 (Ferraro, Yang, Moradi and Beauchamp, 2016)");
  file.set_text("history", "");  // the host fills it in
  file.set_text("date_created", source.time_text(static_cast<double>(std::time(nullptr))));
  from_metadata("creator_name creator_url creator_email institution");
  file.set_text("processing_level", "NOAA level 2");
  for (const auto& [axis, values] :
       {std::pair("lat", source.swath.latitude), std::pair("lon", source.swath.longitude)}) {
    const auto [least, most] = extremes(values);
    file.set_number(fmt::format("geospatial_{}_min", axis), least);
    file.set_number(fmt::format("geospatial_{}_max", axis), most);
  }
  file.set_text("geospatial_lat_units", "degrees_north");
  file.set_text("geospatial_lon_units", "degrees_east");
  file.set_text("spatial_resolution", facts["resolution"].text());
  file.set_text("time_coverage_start", source.time_text(start));
  file.set_text("time_coverage_end", source.time_text(end));
  file.set_text("time_coverage_duration",
                fmt::format("{}{:.0f}S", cf ? "PT" : "P", std::floor(end) - std::floor(start)));
  from_metadata("license contributor_name contributor_role");
  file.set_text("profile", cf ? "cf" : "atbd");
  add_method(file, source.dataset);
}

}  // namespace mwcdr::hydrology
