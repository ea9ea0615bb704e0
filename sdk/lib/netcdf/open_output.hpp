// Keeps a full disk away from HDF5, which crashes when it closes a file that it cannot write.
#pragma once

#include "library.hpp"

namespace mwcdr {

// NetCDF would take a relative name like "http://host/x" for an address.
inline std::string local_path(const std::string& path) {
  return path.starts_with('/') ? path : "./" + path;
}

// Sets room aside beyond the end of a file, which it makes if need be, so that no other worker or
// process can take it. Throws Error with the system's cause.
void reserve_room(const std::string& path, size_t bytes);
// Gives back what was not used.
void release_room(const std::string& path);

// For a file that has failed: sends whatever HDF5 still writes to memory, so that it can be closed.
// The caller holds the NetcdfLock.
void divert_writes(const std::string& path) noexcept;

// Throws Error unless `status` is NC_NOERR, with the system's cause if the disk was at fault.
void check_write(int status, const std::string& what);

// A NetCDF file that is open for writing. Each call takes the NetcdfLock.
class OpenOutput {
 public:
  enum class Mode { kCreate, kAppend };

  // With room for so many more bytes.
  OpenOutput(std::string path, Mode mode, size_t room);
  OpenOutput(const OpenOutput&) = delete;
  OpenOutput& operator=(const OpenOutput&) = delete;
  ~OpenOutput() { abandon(); }

  int id() const { return id_; }
  void close();

 private:
  void abandon() noexcept;

  std::string path_;
  int id_ = -1;
};

}  // namespace mwcdr
