// Small facts about files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mwcdr::host {

using FileIdentity = std::pair<uint64_t, uint64_t>;  // device and inode

struct FileStatus {
  // From its size and time of change.
  uint64_t stamp() const;

  bool is_folder;
  bool is_regular;
  int64_t size;
  int64_t modified;  // ns
  FileIdentity identity;
};

// Follows links. If there is nothing, errno says why.
std::optional<FileStatus> file_status(const std::string& path);
// The names in a folder, sorted, without "." and "..". If there are none, errno says why.
std::optional<std::vector<std::string>> folder_entries(const std::string& folder);

std::string absolute_path(const std::string& path);
// Absolute and without links; empty if there is no such file.
std::string real_path(const std::string& path);
std::string file_name(const std::string& path);
// "." for a bare name.
std::string folder_of(const std::string& path);
std::string path_in(const std::string& folder, const std::string& name);
// The inverse of path_in, by the text alone; empty if the path does not lie in the folder.
std::string name_within(const std::string& folder, const std::string& path);
// True for a relative path that neither leads out of its folder nor to anything hidden.
bool is_plain_name(std::string_view name);
void make_folders(const std::string& folder);
// Waits until a file, or the names in a folder, are on the disk. Returns 0, or the cause.
int flush_to_disk(const std::string& path);

// Within an output folder, for the host's own notes.
inline constexpr const char* kNotesFolder = ".mwcdr";

// A pattern for mkstemp or mkdtemp, in the system's folder for temporary files.
std::string temporary_pattern();

// The CRC-32 of gzip and of the crc32 command.
uint32_t file_checksum(const std::string& path);

// How the cause starts when the system, and not the content of a file, is at fault.
inline constexpr const char* kUnreadable = "cannot be read: ";

// Closes a file descriptor.
class OpenFile {
 public:
  // Throws BadInput with the cause alone.
  explicit OpenFile(const std::string& path);
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile();

  // Fewer than `count` bytes only at the end of the file.
  size_t read(int64_t offset, uint8_t* into, size_t count) const;

 private:
  int descriptor_;
};

}  // namespace mwcdr::host
