// File status, paths and checksums, over POSIX.
#include "core/files.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <mwcdr/error.hpp>

#include "core/hash.hpp"

namespace mwcdr::host {

uint64_t FileStatus::stamp() const { return Hash().add(size).add(modified).value(); }

std::optional<FileStatus> file_status(const std::string& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) != 0) return std::nullopt;
  return FileStatus{S_ISDIR(facts.st_mode),
                    S_ISREG(facts.st_mode),
                    facts.st_size,
                    facts.st_mtim.tv_sec * 1'000'000'000 + facts.st_mtim.tv_nsec,
                    {facts.st_dev, facts.st_ino}};
}

std::optional<std::vector<std::string>> folder_entries(const std::string& folder) {
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.c_str()), closedir);
  if (!listing) return std::nullopt;
  std::vector<std::string> names;
  while (const dirent* entry = readdir(listing.get())) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

// ".." stays, since it may follow a link.
std::string absolute_path(const std::string& path) {
  std::filesystem::path result;
  for (const auto& piece : std::filesystem::absolute(path)) {
    if (piece != "." && !piece.empty()) result /= piece;
  }
  return result;
}

std::string real_path(const std::string& path) {
  std::error_code error;
  return std::filesystem::canonical(path, error);
}

std::string file_name(const std::string& path) { return path.substr(path.rfind('/') + 1); }

std::string folder_of(const std::string& path) {
  const size_t slash = path.rfind('/');
  return slash == std::string::npos ? "." : path.substr(0, std::max<size_t>(slash, 1));
}

std::string path_in(const std::string& folder, const std::string& name) {
  return folder + (folder.ends_with('/') ? "" : "/") + name;
}

std::string name_within(const std::string& folder, const std::string& path) {
  if (folder == "." && is_plain_name(path) && !path.starts_with("./")) return path;
  const std::string start = path_in(folder, "");
  if (folder.empty() || !path.starts_with(start)) return {};
  return path.substr(std::min(path.find_first_not_of('/', start.size()), path.size()));
}

bool is_plain_name(std::string_view name) {
  const auto is_hidden = [](const std::string& piece) { return piece[0] == '.' && piece != "."; };
  if (name.empty() || name.starts_with('/')) return false;
  const std::filesystem::path path(name);
  return std::none_of(path.begin(), path.end(), is_hidden);
}

int flush_to_disk(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return errno;
  const int cause = fsync(file) == 0 ? 0 : errno;
  close(file);
  // Some file systems have nothing to flush, or cannot flush a folder.
  return cause == EINVAL || cause == ENOTSUP || cause == ENOSYS ? 0 : cause;
}

void make_folders(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw Error("cannot make the folder " + folder + ": " + error.message());
}

std::string temporary_pattern() {
  const char* folder = std::getenv("TMPDIR");
  return path_in(folder != nullptr && *folder != 0 ? folder : "/tmp", "mwcdr-XXXXXX");
}

uint32_t file_checksum(const std::string& path) try {
  const OpenFile file(path);
  std::vector<uint8_t> block(65536);
  uint32_t checksum = 0;
  int64_t offset = 0;
  while (const size_t count = file.read(offset, block.data(), block.size())) {
    checksum = libdeflate_crc32(checksum, block.data(), count);
    offset += static_cast<int64_t>(count);
  }
  return checksum;
} catch (const BadInput& error) {
  throw Error(path + ": " + error.what());
}

OpenFile::OpenFile(const std::string& path)
    : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) throw BadInput(std::string(kUnreadable) + std::strerror(errno));
}

OpenFile::~OpenFile() { close(descriptor_); }

size_t OpenFile::read(int64_t offset, uint8_t* into, size_t count) const {
  size_t done = 0;
  while (done < count) {
    const ssize_t got = pread(descriptor_, into + done, count - done, offset + done);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) {
      throw BadInput(std::string(kUnreadable) + std::strerror(errno));
    }
    done += std::max<ssize_t>(got, 0);
  }
  return done;
}

}  // namespace mwcdr::host
