// What the decoders share.
#pragma once

#include <mwcdr/decoder.hpp>
#include <mwcdr/netcdf.hpp>

namespace mwcdr::atms {

inline constexpr const char* kInstrument = "ATMS";
inline constexpr size_t kViews = 96;
inline constexpr size_t kChannels = 22;
inline constexpr double kViewPeriod = 0.01802;  // s

inline constexpr Option kKindOption{
    "kind", MWCDR_OPTION_TEXT,
    "any",  "the ATMS temperatures to read; any takes brightness from a file that has both",
    "",     "any antenna brightness"};

// "antenna" or "brightness". Throws BadInput if the option asks for one that the file lacks.
std::string chosen_kind(const Context& context, bool has_antenna, bool has_brightness);

// Whole scans, in the order in which the HDF5 and NetCDF formats keep them. NaN is unknown.
struct Granule {
  std::string kind{};
  std::vector<double> time{};     // by scan: of view 0, in seconds since 1970 UTC
  std::vector<float> height{};    // by scan, km
  std::vector<float> latitude{};  // by scan and view, like the next three
  std::vector<float> longitude{};
  std::vector<float> zenith_angle{};
  std::vector<float> solar_zenith_angle{};
  std::vector<float> kelvin{};   // by scan, view and channel
  std::vector<uint8_t> flags{};  // by scan and channel, as in quality_flag; may be empty
};

// Both throw BadInput unless the variable has this shape. The first gives the number of scans.
size_t count_scans(const NetcdfFile& file, const std::string& temperatures);
std::vector<double> read_shaped(const NetcdfFile& file, const std::string& variable,
                                const std::vector<size_t>& shape);
std::vector<float> read_by_view(const NetcdfFile& file, const std::string& variable, size_t scans);

// The time of each scan's view 0, from the first of its footprints that has one.
std::vector<double> scan_times(std::span<const double> footprint_times);
// Throws BadInput if no scan has a time.
Part part_spanning(const std::string& platform, std::span<const double> times);
NewSwath swath_of(const Context& context, const Part& part, const Granule& granule);

const mwcdr_step* bufr_step();
const mwcdr_step* nasa_step();
const mwcdr_step* ncep_step();
const mwcdr_step* sdr_step();

}  // namespace mwcdr::atms
