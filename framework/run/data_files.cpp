// Looks data files up, and sums them.
#include "run/data_files.hpp"

#include <fmt/core.h>

#include "core/hash.hpp"

namespace mwcdr::host {
namespace {

constexpr int64_t kLargestSummedAtOnce = int64_t{64} << 20;

}  // namespace

FoundTable::FoundTable(std::string path, std::string shown_name, const FileStatus& status)
    : path(std::move(path)),
      checksum(status.size > kLargestSummedAtOnce ? status.stamp() : file_checksum(this->path)),
      shown_name_(std::move(shown_name)),
      is_large_(status.size > kLargestSummedAtOnce) {}

const std::string& FoundTable::label() const {
  const std::lock_guard lock(mutex_);
  if (label_.empty())
    label_ =
        fmt::format("{} crc32={:08x}", shown_name_, is_large_ ? file_checksum(path) : checksum);
  return label_;
}

const FoundTables& DataFiles::find(const std::string& name) {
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

FoundTables DataFiles::search(const std::string& name) const {
  std::vector<std::string> candidates;
  std::string shown = name;
  for (const std::string& folder : folders_) {
    const std::string data = folder + "/data/";
    if (name.starts_with(data)) shown = name.substr(data.size());
    candidates.push_back(data + name);
  }
  if (name.starts_with('/')) candidates = {name};
  FoundTables tables;
  for (const std::string& path : candidates) {
    const std::optional<FileStatus> status = file_status(path);
    if (status && status->is_regular) tables.emplace_back(path, shown, *status);
  }
  return tables;
}

}  // namespace mwcdr::host
