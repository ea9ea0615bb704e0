#include "input/listing.hpp"

#include <mwcdr/text.hpp>
#include <set>

namespace mwcdr::host {
namespace {

class Lister {
 public:
  explicit Lister(const std::string& output) : output_(file_status(output)) {}

  void add(const std::string& path, bool named_by_user) {
    const std::optional<FileStatus> status = file_status(path);
    if (!status) {
      listing.problems.emplace_back(path, std::strerror(errno));
    } else if (!named_by_user && output_ && status->identity == output_->identity) {
      return;
    } else if (status->is_folder) {
      // Each folder once, which also ends loops of links.
      if (folders_.insert(status->identity).second) add_folder(path);
    } else if (status->is_regular) {
      listing.entries.push_back({path, *status, argument});
    } else {
      listing.problems.emplace_back(path, "is not a regular file");
    }
  }

  Listing listing;
  int32_t argument = 0;

 private:
  void add_folder(const std::string& folder) {
    const std::optional<Names> names = folder_entries(folder);
    if (!names) {
      listing.problems.emplace_back(folder, std::strerror(errno));
      return;
    }
    for (const std::string& name : *names) {
      if (!name.starts_with('.')) add(path_in(folder, name), false);
    }
  }

  std::optional<FileStatus> output_;
  std::set<std::pair<uint64_t, uint64_t>> folders_;
};

// One path a line, perhaps in quotes as file managers copy them.
Names listed_paths(const std::string& list) try {
  Names paths;
  for (const std::string& line : split(read_text(list), "\n")) {
    const bool quoted = line.size() > 2 && line.starts_with('"') && line.ends_with('"');
    if (!line.starts_with('#')) paths.push_back(quoted ? line.substr(1, line.size() - 2) : line);
  }
  return paths;
} catch (const BadInput& error) {
  throw UsageError(std::string("cannot read the list ") + error.what());
}

}  // namespace

Listing list_inputs(const Names& arguments, const std::string& output) {
  std::vector<std::pair<std::string, int32_t>> paths;
  int32_t place = 0;
  for (const std::string& argument : arguments) {
    ++place;
    const bool is_list = argument.starts_with('@');
    for (std::string& path : is_list ? listed_paths(argument.substr(1)) : Names{argument}) {
      paths.emplace_back(std::move(path), place);
    }
  }
  std::sort(paths.begin(), paths.end());
  Lister lister(output);
  for (const auto& [path, argument] : paths) {
    lister.argument = argument;
    lister.add(path, true);
  }

  std::vector<InputEntry>& entries = lister.listing.entries;
  std::sort(entries.begin(), entries.end(), [](const InputEntry& a, const InputEntry& b) {
    return std::tie(a.status.identity, a.name) < std::tie(b.status.identity, b.name);
  });
  const auto same_file = [](const InputEntry& a, const InputEntry& b) {
    return a.status.identity == b.status.identity;
  };
  entries.erase(std::unique(entries.begin(), entries.end(), same_file), entries.end());
  std::sort(entries.begin(), entries.end(),
            [](const InputEntry& a, const InputEntry& b) { return a.name < b.name; });
  return std::move(lister.listing);
}

}  // namespace mwcdr::host
