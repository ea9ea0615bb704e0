// Finds the files that match the patterns of mwcdr_supersedes.
#include "run/claims.hpp"

#include <fnmatch.h>

#include <mwcdr/text.hpp>
#include <set>

#include "core/files.hpp"

namespace mwcdr::host {
namespace {

// The patterns for one folder. There may be one for each of 100,000 files, so they are looked up by
// their endings.
class PatternIndex {
 public:
  void add(const std::string& pattern, const Claim& claim) {
    const std::string ending = pattern.substr(pattern.find_last_of("*?]\\") + 1);
    lengths_.insert(ending.size());
    by_ending_.emplace(ending, std::pair(pattern, &claim));
  }

  const Claim* match(const std::string& name) const {
    for (const size_t length : lengths_) {
      if (length > name.size()) break;
      for (auto [entry, end] = by_ending_.equal_range(name.substr(name.size() - length));
           entry != end; ++entry) {
        const auto& [pattern, claim] = entry->second;
        if (fnmatch(pattern.c_str(), name.c_str(), FNM_PERIOD) == 0) return claim;
      }
    }
    return nullptr;
  }

 private:
  std::set<size_t> lengths_;
  std::multimap<std::string, std::pair<std::string, const Claim*>> by_ending_;
};

}  // namespace

std::vector<Claim> place_claims(const std::vector<Claim>& claims, const Names& outputs) {
  std::map<std::string, const Claim*> by_name;
  for (const Claim& claim : claims) by_name[file_name(claim.file)] = &claim;
  std::vector<Claim> placed;
  for (const std::string& path : outputs) {
    const auto claim = by_name.find(file_name(path));
    if (claim != by_name.end()) placed.push_back({path, claim->second->patterns});
  }
  return placed;
}

std::map<std::string, std::string> claimed_files(const std::vector<Claim>& claims) {
  std::map<std::string, PatternIndex> by_folder;
  for (const Claim& claim : claims) {
    for (const std::string& pattern : split(claim.patterns, "\n")) {
      if (!is_plain_name(pattern)) continue;
      const std::string path = path_in(folder_of(claim.file), pattern);
      by_folder[folder_of(path)].add(file_name(path), claim);
    }
  }
  std::map<std::string, std::string> files;
  for (const auto& [folder, patterns] : by_folder) {
    for (const std::string& name : folder_entries(folder).value_or(Names())) {
      if (const Claim* claim = patterns.match(name)) files[path_in(folder, name)] = claim->file;
    }
  }
  return files;
}

}  // namespace mwcdr::host
