// Creates a NetCDF file, and defines its variables.
#include "open_output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>

namespace mwcdr {
namespace {

bool is_lack_of_room(int cause) { return cause == ENOSPC || cause == EDQUOT || cause == EFBIG; }

// 0, or why there is no room. A file system that cannot reserve can only be asked.
int try_to_reserve(int file, size_t bytes) {
  const off_t end = lseek(file, 0, SEEK_END);
  if (fallocate(file, FALLOC_FL_KEEP_SIZE, end, static_cast<off_t>(bytes)) == 0) return 0;
  if (is_lack_of_room(errno)) return errno;
  struct statvfs disk {};
  const bool known = fstatvfs(file, &disk) == 0 && disk.f_blocks > 0;
  return known && disk.f_bavail * disk.f_frsize < bytes ? ENOSPC : 0;
}

}  // namespace

void reserve_room(const std::string& path, size_t bytes) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0) throw Error(std::strerror(errno));
  const int cause = try_to_reserve(file, bytes);
  close(file);
  if (cause != 0) throw Error(std::strerror(cause));
}

void release_room(const std::string& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) != 0 || truncate(path.c_str(), facts.st_size) != 0) {
    throw Error(std::strerror(errno));
  }
}

void divert_writes(const std::string& path) noexcept {
  std::array<hid_t, 1024> files{};
  const ssize_t count = H5Fget_obj_ids(H5F_OBJ_ALL, H5F_OBJ_FILE, files.size(), files.data());
  for (ssize_t i = 0; i < count; ++i) {
    std::array<char, PATH_MAX> name{};
    void* descriptor = nullptr;
    if (H5Fget_name(files[i], name.data(), name.size()) < 0 || path != name.data() ||
        H5Fget_vfd_handle(files[i], H5P_DEFAULT, &descriptor) < 0) {
      continue;
    }
    const int memory = memfd_create("mwcdr", MFD_CLOEXEC);
    dup3(memory, *static_cast<int*>(descriptor), O_CLOEXEC);
    close(memory);
    H5Fflush(files[i], H5F_SCOPE_LOCAL);  // fails once more, but clears what the failure left
  }
}

void check_write(int status, const std::string& what) {
  const int cause = std::exchange(errno, 0);
  if (status == NC_NOERR) return;
  if (is_lack_of_room(cause) || cause == EIO) throw Error(std::strerror(cause));
  throw Error(fmt::format("{}: {}", what, nc_strerror(status)));
}

OpenOutput::OpenOutput(std::string path, Mode mode, size_t room) : path_(std::move(path)) {
  const NetcdfLock lock;
  reserve_room(path_, room);
  int id = -1;
  errno = 0;
  check_write(mode == Mode::kCreate ? nc_create(path_.c_str(), NC_NETCDF4 | NC_CLOBBER, &id)
                                    : nc_open(path_.c_str(), NC_WRITE, &id),
              "the file");
  id_ = id;
  try {
    if (mode == Mode::kCreate) reserve_room(path_, room);  // creating it has freed the room
  } catch (const Error&) {
    abandon();
    throw;
  }
}

void OpenOutput::close() {
  const NetcdfLock lock;
  errno = 0;
  check_write(nc_sync(id_), "the file");
  check_write(nc_close(std::exchange(id_, -1)), "the file");
  release_room(path_);
}

void OpenOutput::abandon() noexcept {
  if (id_ < 0) return;
  const NetcdfLock lock;
  divert_writes(path_);
  nc_close(std::exchange(id_, -1));
}

}  // namespace mwcdr
