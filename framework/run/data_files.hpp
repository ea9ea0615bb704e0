// Tables, found by name in the data folder of each plugin folder.
#pragma once

#include <deque>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "core/files.hpp"

namespace mwcdr::host {

// A large file is summed only once something has been made with it, since its reader may well
// refuse it for its size.
class FoundTable {
 public:
  FoundTable(std::string path, std::string shown_name, const FileStatus& status);

  // Its name and CRC-32, for provenance. For any thread.
  const std::string& label() const;

  const std::string path;
  const uint64_t checksum;  // the CRC-32; of a large file, a hash of its size and time of change

 private:
  std::string shown_name_;
  bool is_large_;
  mutable std::mutex mutex_;
  mutable std::string label_;
};

using FoundTables = std::deque<FoundTable>;

// For all of a job's threads. Each name is looked up once.
class DataFiles {
 public:
  explicit DataFiles(std::vector<std::string> plugin_folders)
      : folders_(std::move(plugin_folders)) {}

  const FoundTables& find(const std::string& name);
  // Changes if any match does, or if one comes or goes.
  uint64_t fingerprint(const std::string& name);

 private:
  FoundTables search(const std::string& name) const;

  std::vector<std::string> folders_;
  std::mutex mutex_;
  std::map<std::string, FoundTables> found_;
};

}  // namespace mwcdr::host
