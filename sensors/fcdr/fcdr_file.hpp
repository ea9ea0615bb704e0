// The fields of a CICS FCDR file. Errors are BadInput.
#pragma once

#include <mwcdr/calendar.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/swath_arrays.hpp>

namespace mwcdr {

inline constexpr const char* kData = "Data_Fields/";
inline constexpr const char* kPlaces = "Geolocation_Time_Fields/";
inline constexpr const char* kScanTime = "Geolocation_Time_Fields/scan_time_since98";
inline constexpr const char* kTemperature = "Data_Fields/fcdr_brightness_temperature_";

// The instrument's channel numbers and their variables, in the order of the file's quality flags.
using Sources = std::vector<std::pair<int, std::string>>;

class FcdrFile {
 public:
  // `chosen` are the user's names for the temperature variables, if any.
  FcdrFile(const std::string& path, const Names& chosen) : file_(path) {
    // Level 2 products have the same groups, but no temperatures.
    const bool has_chosen = !chosen.empty() && file_.has(kData + chosen[0]);
    if (!file_.has(kScanTime) || (!has_chosen && temperature_variables().empty())) {
      throw NotMyFormat("NetCDF without the fields of the CICS FCDR");
    }
    suffix_ = file_.has(kPlaces + std::string("latitude_a2")) ? "_a2" : "";
    shape_ = file_.shape(kPlaces + ("latitude" + suffix_));
    if (shape_.size() != 2 || file_.shape(kScanTime) != std::vector<size_t>{shape_[0]}) {
      throw BadInput("its positions are not by scan and pixel");
    }
  }

  const NetcdfFile& netcdf() const { return file_; }
  size_t scans() const { return shape_[0]; }
  size_t views() const { return shape_[1]; }

  Names temperature_variables() const {
    Names names = file_.variables();
    std::erase_if(names, [&](const std::string& name) {
      return !name.starts_with(kData) || file_.shape(name).size() != 2 ||
             (name.find("brightness_temperature") == std::string::npos &&
              !name.starts_with(kData + std::string("fcdr"))) ||
             name.find("flag") != std::string::npos;
    });
    return names;
  }

  std::vector<double> times() const {
    std::vector<double> time = file_.doubles(kScanTime);
    for (double& seconds : time) {
      seconds = seconds > 0 && seconds < 1e10 ? seconds + time_of(1998, 1, 1) : kMissing;
    }
    return time;
  }

  // Missing outside the limits, since the fill values -99 and -999 are not always declared.
  void read(const std::string& name, float low, float high, std::span<float> values) const {
    if (file_.shape(name) != shape_) throw BadInput(name + " is not by scan and pixel");
    const std::vector<float> stored = file_.floats(name);
    std::transform(stored.begin(), stored.end(), values.begin(),
                   [&](float value) { return value >= low && value <= high ? value : kMissing; });
  }
  // AMSU-A has a set of these for each antenna. That of A2 serves every channel.
  std::string of_antenna(const char* group, const char* name) const {
    return group + (name + suffix_);
  }

 private:
  NetcdfFile file_;
  std::string suffix_;
  std::vector<size_t> shape_;
};

void read_geometry(const FcdrFile& file, const SwathArrays& swath);
// Adds surface_type, if the file has it.
void read_surface(const FcdrFile& file, Dataset& swath);
void apply_flags(const FcdrFile& file, const Sources& sources, const Swath& swath,
                 const SwathArrays& arrays);

}  // namespace mwcdr
