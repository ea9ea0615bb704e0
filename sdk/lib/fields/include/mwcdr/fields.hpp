// Fields on latitude and longitude, in NetCDF or GRIB, whatever their names, packing, calendar and
// order of axes. docs/fields.md says what is read. Errors are BadInput with the cause alone.
#pragma once

#include <functional>
#include <memory>
#include <mwcdr/cf_time.hpp>

namespace mwcdr {

inline constexpr size_t kMostMapPoints = size_t{1}
                                         << 25;  // the globe at 0.05 degrees has 26 million
inline constexpr size_t kMostTimeSteps = size_t{1} << 21;  // 239 years of hours
inline constexpr size_t kMostLevels = 1000;

enum class LevelKind {
  kUnstated,  // one level, of which the file says nothing
  kHeight,    // m above the ground; 0 is the surface
  kPressure,  // hPa
  kHybrid,    // hybrid or sigma levels, with their coefficients
  kNumbered,  // model levels, without
  kOther      // the tropopause, a depth, a potential temperature, ...
};

struct Levels {
  LevelKind kind = LevelKind::kUnstated;
  std::vector<double> values = {0};
  std::vector<double> a{};  // hPa; the pressure of a hybrid level is a + b * surface pressure
  std::vector<double> b{};
  // Known from a scalar coordinate, which tools also attach to fields that it does not describe.
  bool is_scalar = false;

  size_t size() const { return values.size(); }
  // "pressure levels", "the level 850 hPa", ...
  std::string text() const;
};

// What a value is of its time step.
enum class Statistic { kUnstated, kInstant, kMean, kOther };

// Consecutive time steps and levels. A field without times has one step.
struct FieldBlock {
  size_t first_time = 0;
  size_t times = 1;
  size_t first_level = 0;
  size_t levels = 1;
};

class FieldStorage;

struct MapField {
  std::string name{};  // in GRIB, ecCodes' short name
  std::string standard_name{};
  std::string long_name{};
  std::string units{};
  int grib_edition = 0;  // 0 in NetCDF
  // Edition 1: parameter and type of level. Edition 2: discipline, category, number, type of level.
  std::vector<double> grib_codes{};

  std::vector<double> latitude{};         // degrees, in the file's order
  std::vector<double> latitude_bounds{};  // two for each, or none
  std::vector<double> longitude{};
  Levels levels{};
  std::vector<TimeStep> times{};  // none if it has no time, or none that can be read
  Statistic statistic = Statistic::kUnstated;
  bool has_valid_range = false;
  bool is_anomaly = false;  // by its names or attributes

  std::string problem{};       // why it cannot be read
  std::string time_problem{};  // why its one time cannot
  std::string assumption{};    // what had to be guessed
  std::string doubt{};         // a guess that would make the result wrong, were it wrong
  std::shared_ptr<const FieldStorage> storage{};

  size_t points() const { return latitude.size() * longitude.size(); }
  // Throws `problem` or `time_problem`, if there is one.
  void require_sound() const;
  // For a field in which nothing was found. Throws if its valid range may be the cause.
  void blame_valid_range() const;
  // False where a GRIB file has no message for that step and level.
  bool holds(size_t time, size_t level) const;
  // From the file in which it was found. By time, level, latitude and longitude; NaN is missing.
  std::vector<float> read(const std::string& path, const FieldBlock& block) const;
};

struct FileFields {
  std::vector<MapField> fields{};  // those that were wanted
  Names off_grid{};                // wanted, but not on a grid of latitudes and longitudes
  Names others{};

  // What the file holds in place of any wanted field, to end a message.
  std::string instead() const;
};

bool has_grib_signature(std::span<const uint8_t> head);

// `wanted` sees only the names and codes of a field. Reads no values.
FileFields find_fields(const std::string& path, const std::function<bool(const MapField&)>& wanted);

}  // namespace mwcdr
