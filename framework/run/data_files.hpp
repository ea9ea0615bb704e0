// Tables, found by name in the data folder of each plugin folder.
#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace mwcdr::host {

struct FoundTable {
  std::string path;
  uint32_t checksum;
  std::string label;  // for provenance
};

// For all of a job's threads. Each name is looked up once.
class DataFiles {
 public:
  explicit DataFiles(std::vector<std::string> plugin_folders)
      : folders_(std::move(plugin_folders)) {}

  const std::vector<FoundTable>& find(const std::string& name);
  // Changes if any match does, or if one comes or goes.
  uint64_t fingerprint(const std::string& name);

 private:
  std::vector<FoundTable> search(const std::string& name) const;

  std::vector<std::string> folders_;
  std::mutex mutex_;
  std::map<std::string, std::vector<FoundTable>> found_;
};

}  // namespace mwcdr::host
