// Writes a NetCDF file a few time steps at a time, so that memory does not grow with their number.
#pragma once

#include <memory>
#include <mwcdr/dataset.hpp>

namespace mwcdr {

// Each call takes the host's "netcdf" lock and gives it back. Errors are Error, and name the file.
// After one, or without `close`, the file is of no use.
class NetcdfAppender {
 public:
  // Writes `first` as write_netcdf does. Time must come first in each variable that has it.
  NetcdfAppender(const std::string& path, const Dataset& first);
  NetcdfAppender(const NetcdfAppender&) = delete;
  NetcdfAppender& operator=(const NetcdfAppender&) = delete;
  ~NetcdfAppender();

  // Adds the time steps of `next`, which has each variable of `first` that runs along time, with
  // the same type and other lengths. Its other variables and its attributes are not used.
  void append(const Dataset& next);
  void close();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// True if the first dimension of the variable is time.
bool runs_along_time(const Array& variable);

}  // namespace mwcdr
