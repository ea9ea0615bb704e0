// NetCDF files, and HDF5 files that NetCDF can open. Every call takes the host's "netcdf" lock.
// A variable in a group is named "group/name". Errors in reading are BadInput.
#pragma once

#include <mwcdr/cf_time.hpp>
#include <mwcdr/dataset.hpp>

namespace mwcdr {

// True if a file that starts with these bytes is NetCDF or HDF5.
bool has_netcdf_signature(std::span<const uint8_t> head);

// A block of a variable; empty vectors mean all of it.
struct Slab {
  std::vector<size_t> start{};
  std::vector<size_t> count{};
};

class NetcdfFile {
 public:
  // Refuses a file that is cut short.
  explicit NetcdfFile(const std::string& path);
  NetcdfFile(const NetcdfFile&) = delete;
  NetcdfFile& operator=(const NetcdfFile&) = delete;
  ~NetcdfFile();

  Names variables() const;
  bool has(const std::string& variable) const;
  // The variable that an attribute of `variable` means by `name`: in its group or the nearest one
  // above. "" if there is none.
  std::string find_near(const std::string& variable, const std::string& name) const;
  bool is_numeric(const std::string& variable) const;
  Names dimensions(const std::string& variable) const;
  std::vector<size_t> shape(const std::string& variable) const;

  // Attributes, of the file if `variable` is "". Absent ones give "" and NaN.
  std::string text(const std::string& attribute, const std::string& variable = {}) const;
  double number(const std::string& attribute, const std::string& variable = {}) const;
  std::vector<double> numbers(const std::string& attribute, const std::string& variable = {}) const;

  // Physical values: unpacked, with NaN for _FillValue, missing_value, NetCDF's default fill and
  // whatever lies outside the valid range.
  std::vector<double> doubles(const std::string& variable, const Slab& slab = {}) const;
  std::vector<float> floats(const std::string& variable, const Slab& slab = {}) const;
  // A time variable with its bounds; see cf_time.hpp. `units` stand in for those that it lacks.
  std::vector<TimeStep> time_steps(const std::string& variable,
                                   const std::string& units = {}) const;
  // Just their times, in seconds since 1970 UTC.
  std::vector<double> times(const std::string& variable) const;
  // The rows of a character variable, or the values of a string variable.
  Names texts(const std::string& variable) const;

  // Copies a variable with its dimensions and attributes. With `as` 0 it keeps its stored type and
  // packing, though a floating-point fill value becomes NaN. With MWCDR_FLOAT32, MWCDR_FLOAT64 or
  // MWCDR_INT32 it holds physical values of that type; a missing integer is 0.
  void copy_to(Dataset& dataset, const std::string& variable, int32_t as = 0) const;
  // The file's own, but for any that would steer a run.
  void copy_attributes_to(Dataset& dataset) const;

 private:
  int id_ = -1;
};

// The seconds since 1970 UTC of CF times, by CfClock.
std::vector<double> decode_cf_times(std::vector<double> values, const std::string& units,
                                    const std::string& calendar);

// Writes NetCDF-4; `deflate` is 0 to 9. A floating-point variable gets NaN as its _FillValue unless
// it is a coordinate or has a _FillValue of its own, which then replaces each NaN. Long variables
// are compressed on up to `workers` threads.
void write_netcdf(const std::string& path, const Dataset& dataset, int deflate = 1,
                  int workers = 1);

}  // namespace mwcdr
