// Lists and finds the files that steps open by name.
#include "input/named_files.hpp"

#include <fmt/core.h>

#include <cstring>

#include "input/bundle.hpp"
#include "input/listing.hpp"
#include "input/open_input.hpp"

namespace mwcdr::host {

const std::vector<NamedFile>& NamedFiles::list(const std::string& path) {
  const std::lock_guard lock(listings_mutex_);
  if (const auto known = listings_.find(path); known != listings_.end()) return known->second;
  std::vector<NamedFile> files;
  add_listing(list_inputs({path}, ""), files);
  std::ranges::stable_sort(files, {}, &NamedFile::name);
  return listings_[path] = std::move(files);
}

void NamedFiles::add_listing(const Listing& listing, std::vector<NamedFile>& files) {
  for (const auto& [name, cause] : listing.problems) files.push_back({name, "", cause});
  for (const std::string& text : listing.warnings) reporter_.say({MWCDR_WARNING, text});
  InputBuffers buffers;
  for (const InputEntry& entry : listing.entries) {
    unpacker_.stop_if_cancelled();
    NamedFile file{entry.name, fmt::format("{} {}", entry.status.size, entry.status.modified), ""};
    try {
      if (std::optional<Bundle> bundle = OpenInput(entry, buffers, unpacker_).as_bundle()) {
        add_listing(list_members(std::move(*bundle), unpacker_), files);
        continue;
      }
      if (entry.member) add(entry);
    } catch (const BadInput& error) {
      file.problem = error.what();
    }
    files.push_back(std::move(file));
  }
}

void NamedFiles::add(const InputEntry& entry) {
  const std::lock_guard lock(entries_mutex_);
  std::optional<InputEntry>& known = entries_.try_emplace(entry.name, entry).first->second;
  if (known && known->bytes != entry.bytes) known.reset();
}

InputEntry NamedFiles::find(const std::string& name) {
  {
    const std::lock_guard lock(entries_mutex_);
    if (const auto known = entries_.find(name); known != entries_.end()) {
      if (const std::optional<InputEntry>& entry = known->second) return *entry;
      throw BadInput("another input has the same name");
    }
  }
  const std::optional<FileStatus> status = file_status(name);
  if (!status) throw BadInput(std::string(kUnreadable) + std::strerror(errno));
  if (!status->is_regular) throw BadInput("is not a regular file");
  return {name, *status};
}

}  // namespace mwcdr::host
