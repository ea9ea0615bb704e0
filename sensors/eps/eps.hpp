// EUMETSAT's native level 1b of AMSU-A and MHS, format version 10. Errors are BadInput.
#pragma once

#include <array>
#include <mwcdr/field.hpp>
#include <mwcdr/swath_arrays.hpp>
#include <optional>
#include <string>
#include <vector>

namespace mwcdr::eps {

// A scan's record. Fields by view and channel have the channel running fastest.
struct Layout {
  const char* id;  // INSTRUMENT_ID
  const char* instrument;
  size_t record_length;
  size_t views;
  size_t channels;
  Field<int32_t> radiance;
  Field<uint32_t> height;
  Field<int16_t> solar_zenith, zenith;
  Field<int32_t> latitude, longitude;
  Field<uint32_t> quality, scan_quality;  // with the bits of NOAA level 1b
  Field<uint8_t> calibration_flags;       // likewise
};
inline constexpr Layout kAmsua{"AMSA",
                               "AMSU-A",
                               3464,
                               30,
                               15,
                               {22, 1e-7},
                               {1838, 0.1},
                               {1842, 0.01, 8},
                               {1844, 0.01, 8},
                               {2082, 1e-4, 8},
                               {2086, 1e-4, 8},
                               {2442},
                               {2446},
                               {2451, 1, 2}};
inline constexpr Layout kMhs{"MHSx",
                             "MHS",
                             4316,
                             90,
                             5,
                             {83, 1e-7},
                             {2594, 0.1},
                             {2598, 0.01, 8},
                             {2600, 0.01, 8},
                             {3318, 1e-4, 8},
                             {3322, 1e-4, 8},
                             {2352},
                             {2356},
                             {2361, 1, 2}};

// The main product header.
struct Header {
  const Layout* layout;
  std::string spacecraft;  // M02
  double start;
  double end;
  int first_orbit;
  int last_orbit;
  size_t size;  // of the whole file; 0 if unknown
};
// None unless this is level 1b of AMSU-A or MHS.
std::optional<Header> read_header(Bytes head);

struct Product {
  Header header;
  std::vector<const uint8_t*> scans{};
  std::vector<Band> bands{};
  bool cut = false;   // or damaged, after the scans that are here
  bool more = false;  // another product follows
};
// Of a whole file or of its start, which may have no scan.
Product find_records(Bytes file);
// Refuses a product that has no scan, or no constants for its channels.
Product read_product(Bytes file);
std::vector<double> scan_times(const Product& product);

// For the warm targets of AMSU-A1-1 and A1-2, each thermometer's k0 to k3: T = k0 + k1 x + k2 x^2 +
// k3 x^3 at x counts.
using Thermometers = std::array<std::array<std::array<double, 4>, 5>, 2>;

// Without `thermometers`, AMSU-A has no target temperatures.
void read_scans(const Product& product, const Thermometers* thermometers, const SwathArrays& swath);

}  // namespace mwcdr::eps
