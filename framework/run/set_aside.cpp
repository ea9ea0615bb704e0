// Moves a file to a free name in .superseded/.
#include "run/set_aside.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstring>

namespace mwcdr::host {
namespace {

// Making an empty file takes a name against all rivals, on any file system and without a lock.
std::string take_free_name(const std::string& folder, const std::string& name) {
  for (int copy = 1;; ++copy) {
    const std::string shelf = copy == 1 ? ".superseded" : fmt::format(".superseded/{}", copy);
    std::string path = path_in(path_in(folder, shelf), name);
    make_folders(folder_of(path));
    const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0) {
      close(file);
      return path;
    }
    if (errno != EEXIST) throw Error(path + ": " + std::strerror(errno));
  }
}

}  // namespace

void set_aside(Run& run, const std::string& folder, const std::string& path,
               const std::string& reason) {
  run.stop_if_cancelled();
  try {
    const std::string place = take_free_name(folder, name_within(folder, path));
    if (std::rename(path.c_str(), place.c_str()) == 0) {
      run.reporter.say(
          {MWCDR_WARNING, fmt::format("moved {} to {}, since {}", path, folder_of(place), reason)});
      return;
    }
    const int cause = errno;
    unlink(place.c_str());
    if (cause != ENOENT) throw Error(std::strerror(cause));  // else another run was first
  } catch (const Error& error) {
    throw Error(fmt::format("cannot move {} aside, though {}: {}", path, reason, error.what()));
  }
}

}  // namespace mwcdr::host
