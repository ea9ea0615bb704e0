#include "input/named_files.hpp"

#include <fmt/core.h>

namespace mwcdr::host {

const std::vector<NamedFile>& NamedFiles::list(const std::string& path) {
  const std::lock_guard lock(mutex_);
  if (const auto known = listings_.find(path); known != listings_.end()) return known->second;
  const Listing listing = list_inputs({path}, "");
  std::vector<NamedFile> files;
  for (const InputEntry& entry : listing.entries) {
    files.push_back(
        {entry.name, fmt::format("{} {}", entry.status.size, entry.status.modified), ""});
  }
  for (const auto& [name, cause] : listing.problems) files.push_back({name, "", cause});
  std::ranges::stable_sort(files, {}, &NamedFile::name);
  return listings_[path] = std::move(files);
}

void NamedFiles::add(const InputEntry& entry) {
  const std::lock_guard lock(mutex_);
  pathless_.emplace(entry.name, entry);
}

InputEntry NamedFiles::find(const std::string& name) {
  const std::lock_guard lock(mutex_);
  if (const auto known = pathless_.find(name); known != pathless_.end()) return known->second;
  const std::optional<FileStatus> status = file_status(name);
  if (!status) throw BadInput(std::string(kUnreadable) + std::strerror(errno));
  if (!status->is_regular) throw BadInput("is not a regular file");
  return {name, *status};
}

}  // namespace mwcdr::host
