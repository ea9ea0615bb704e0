#include "run/data_files.hpp"

#include <fmt/core.h>

#include "core/files.hpp"
#include "core/hash.hpp"

namespace mwcdr::host {

const std::vector<FoundTable>& DataFiles::find(const std::string& name) {
  const std::lock_guard lock(mutex_);
  auto known = found_.find(name);
  if (known == found_.end()) known = found_.emplace(name, search(name)).first;
  return known->second;
}

uint64_t DataFiles::fingerprint(const std::string& name) {
  Hash hash;
  for (const FoundTable& table : find(name)) hash.add(table.checksum);
  return hash.value();
}

std::vector<FoundTable> DataFiles::search(const std::string& name) const {
  std::vector<std::string> candidates;
  std::string shown = name;
  for (const std::string& folder : folders_) {
    const std::string data = folder + "/data/";
    if (name.starts_with(data)) shown = name.substr(data.size());
    candidates.push_back(data + name);
  }
  if (name.starts_with('/')) candidates = {name};
  std::vector<FoundTable> tables;
  for (const std::string& path : candidates) {
    const std::optional<FileStatus> status = file_status(path);
    if (!status || !status->is_regular) continue;
    const uint32_t checksum = file_checksum(path);
    tables.push_back({path, checksum, fmt::format("{} crc32={:08x}", shown, checksum)});
  }
  return tables;
}

}  // namespace mwcdr::host
