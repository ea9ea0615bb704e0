// Files are written under a hidden temporary name, flushed, and renamed when whole.
#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "core/files.hpp"

namespace mwcdr::host {

// A file as this job made or reused it, whatever another run may have put there since.
struct Output {
  // The satellite-month of a file that belongs to none.
  static constexpr uint64_t kWholeRun = ~uint64_t{0};

  std::string path;
  uint64_t stamp = 0;
  uint32_t checksum = 0;
  uint64_t month_key = kWholeRun;  // see month_key_of in plan.hpp
};

// For all of a job's threads.
class Staging {
 public:
  // Adds to the files that the job must neither replace nor move.
  void protect(const std::vector<FileIdentity>& files);
  bool is_protected(const FileStatus& file) const;
  // Takes back one `protect` of each, for inputs that have proved to be no data, and keeps them.
  void release(const std::vector<FileIdentity>& files);
  // Adds to the files that may be the user's: each is given to `set_aside` before it is replaced.
  void keep(const std::vector<FileIdentity>& files);
  std::function<void(const std::string& path)> set_aside;
  // Throws Error unless a file or folder could be written at `output`. It leaves nothing there.
  void check_writable(const std::string& output) const;

  // `places` are the paths that the user has given to this stage. What a step adds to them may come
  // from an input, so it may neither lead out nor be hidden.
  void start_stage(std::vector<std::string> places);
  // The temporary name for `path`, whose folder now exists. No path may be begun twice.
  std::string begin(const std::string& path);
  void commit(const std::string& temporary, const std::string& path);
  // Writes one of the host's own notes, which is not an output.
  void write_note(const std::string& path, std::string_view text);
  // Puts the names that were given so far on the disk.
  void flush_folders();

  // Of this stage.
  Output committed(const std::string& path) const;
  std::vector<Output> all_committed() const;
  // How many of the job's outputs took the place of a file.
  size_t replaced() const;

  // A new empty file in the system's folder for them.
  std::string scratch_file();
  void discard(const std::string& temporary) noexcept;
  // Removes every temporary file, and lets no more be committed.
  void abandon() noexcept;

 private:
  void check_replaceable(const std::string& path, const FileStatus& old) const;
  bool is_kept(const std::string& path) const;
  std::string new_temporary(const std::string& folder);
  void rename_temporary(const std::string& temporary, const std::string& path);

  mutable std::mutex mutex_;
  std::vector<FileIdentity> protected_;  // sorted
  std::set<FileIdentity> kept_;
  std::vector<std::string> places_;
  std::set<std::string> folders_;
  std::set<std::string> unflushed_;
  std::set<uint64_t> begun_;                                     // hashes of paths
  std::map<std::string, std::pair<uint64_t, uint32_t>> stamps_;  // and checksums, by path
  std::set<std::string> temporaries_;
  size_t replaced_ = 0;
  bool abandoned_ = false;
};

}  // namespace mwcdr::host
