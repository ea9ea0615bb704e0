// Files are written under a hidden temporary name and renamed when whole.
#pragma once

#include <mutex>
#include <set>
#include <string>
#include <vector>

namespace mwcdr::host {

// For all of a job's threads.
class Staging {
 public:
  // Files, by device and inode, that no output may replace.
  void protect(std::vector<std::pair<uint64_t, uint64_t>> inputs);

  // The temporary name for `path`, whose folder now exists. No path may be begun twice.
  std::string begin(const std::string& path);
  void commit(const std::string& temporary, const std::string& path);
  // A new empty file in the system's folder for them.
  std::string scratch_file();
  void discard(const std::string& temporary) noexcept;
  // Removes every temporary file, and lets no more be committed.
  void abandon() noexcept;

 private:
  void prepare_folder(const std::string& folder);

  std::mutex mutex_;
  std::vector<std::pair<uint64_t, uint64_t>> inputs_;
  std::set<std::string> folders_;
  std::set<uint64_t> begun_;  // hashes of paths
  std::set<std::string> temporaries_;
  bool abandoned_ = false;
};

}  // namespace mwcdr::host
