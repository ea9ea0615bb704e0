// Turns files, folders and lists into a sorted list of inputs.
#include "input/listing.hpp"

#include <fmt/core.h>

#include <map>
#include <mwcdr/text.hpp>
#include <set>

#include "input/stream.hpp"
#include "run/manifest.hpp"

namespace mwcdr::host {
namespace {

// The whole record is under a million files, and their paths under 100 MB.
constexpr int64_t kLargestList = int64_t{256} << 20;
constexpr int64_t kMostListLines = 4'000'000;

// For files that no manifest lists, as those of the first release. The attributes of a data file
// lie near its start.
bool looks_like_output(const std::string& path, const Names& data_endings) try {
  constexpr size_t kReach = size_t{512} << 10;
  for (const char* ending : {".csv", ".json", ".html", ".txt"}) {
    if (path.ends_with(ending)) return true;
  }
  const auto is_ending = [&](const std::string& ending) { return path.ends_with(ending); };
  if (std::ranges::none_of(data_endings, is_ending)) return false;
  Buffer buffer;
  uint8_t* start = buffer.reserve(kReach);
  const std::string_view text = as_characters({start, OpenFile(path).read(0, start, kReach)});
  return text.find("mwcdr_steps") != std::string_view::npos;
} catch (const BadInput&) {
  return true;
}

class Lister {
 public:
  Lister(const std::string& output, Names data_endings)
      : output_(file_status(output)), data_endings_(std::move(data_endings)) {}

  void add(const std::string& path, bool named_by_user, bool in_output = false) {
    const std::optional<FileStatus> status = file_status(path);
    if (!status) {
      if (!in_output) listing.problems.emplace_back(path, std::strerror(errno));
    } else if (status->is_folder) {
      in_output |= !named_by_user && output_ && status->identity == output_->identity;
      // Each folder once, which also ends loops of links.
      if (folders_.emplace(status->identity, in_output).second) add_folder(path, in_output);
    } else if (in_output &&
               (!status->is_regular || made_.contains({file_name(path), status->stamp()}))) {
      ++listing.passed_over;
    } else if (in_output && looks_like_output(path, data_endings_)) {
      ++listing.passed_over;
      listing.unvouched.push_back(status->identity);
    } else if (status->is_regular) {
      listing.entries.push_back({.name = path, .status = *status, .argument = argument});
      listing.entries.back().in_output = in_output;
    } else {
      listing.problems.emplace_back(path, "is not a regular file");
    }
  }

  Listing listing;
  int32_t argument = 0;

 private:
  void add_folder(const std::string& folder, bool in_output) {
    const std::optional<Names> names = folder_entries(folder);
    if (!names) {
      listing.problems.emplace_back(folder, std::strerror(errno));
      return;
    }
    for (const Manifest& manifest :
         in_output ? Manifest::read_all(folder) : std::vector<Manifest>()) {
      for (const Output& file : manifest.files) made_.emplace(file_name(file.path), file.stamp);
    }
    for (const std::string& name : *names) {
      if (!name.starts_with('.') && name != "__MACOSX")
        add(path_in(folder, name), false, in_output);
    }
  }

  std::optional<FileStatus> output_;
  Names data_endings_;
  std::set<std::pair<FileIdentity, bool>> folders_;
  std::set<std::pair<std::string, uint64_t>> made_;  // names and stamps of earlier outputs
};

std::string text_of_list(const std::string& list) {
  const std::optional<FileStatus> status = file_status(list);
  if (status && status->size > kLargestList)
    throw BadInput(fmt::format("{}: is over the limit of {} MiB", list, kLargestList >> 20));
  std::string text = read_text(list);
  if (text.find('\0') != std::string::npos) throw BadInput(list + ": is not text");
  if (std::ranges::count(text, '\n') > kMostListLines)
    throw BadInput(fmt::format("{}: is over the limit of {} lines", list, kMostListLines));
  return text;
}

// One path a line, perhaps in quotes as file managers copy them.
Names listed_paths(const std::string& list) try {
  Names paths;
  for (const std::string& line : split(text_of_list(list), "\n")) {
    const bool quoted = line.size() > 2 && line.starts_with('"') && line.ends_with('"');
    if (!line.starts_with('#')) paths.push_back(quoted ? line.substr(1, line.size() - 2) : line);
  }
  return paths;
} catch (const BadInput& error) {
  throw UsageError(std::string("cannot read the list ") + error.what());
}

// Keeps each file once, under the first of its names.
void drop_repeats(std::vector<InputEntry>& entries) {
  std::sort(entries.begin(), entries.end(), [](const InputEntry& a, const InputEntry& b) {
    return std::tie(a.status.identity, a.in_output, a.name, a.argument) <
           std::tie(b.status.identity, b.in_output, b.name, b.argument);
  });
  const auto same_file = [](const InputEntry& a, const InputEntry& b) {
    return a.status.identity == b.status.identity;
  };
  entries.erase(std::unique(entries.begin(), entries.end(), same_file), entries.end());
  std::sort(entries.begin(), entries.end(),
            [](const InputEntry& a, const InputEntry& b) { return a.name < b.name; });
}

// Tells each file that several arguments name, each by itself, which they are.
void note_repeats(const Names& arguments, std::vector<InputEntry>& entries) {
  std::map<FileIdentity, std::vector<int32_t>> places;
  for (int32_t i = 0; i < std::ssize(arguments); ++i) {
    if (const auto status = file_status(arguments[i])) places[status->identity].push_back(i + 1);
  }
  for (InputEntry& entry : entries) {
    const auto named = places.find(entry.status.identity);
    if (named == places.end() || named->second.size() < 2) continue;
    entry.repeats = named->second;
    std::erase(entry.repeats, entry.argument);
  }
}

}  // namespace

Listing list_inputs(const Names& arguments, const std::string& output, const Names& data_endings) {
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
  Lister lister(output, data_endings);
  for (const auto& [path, argument] : paths) {
    lister.argument = argument;
    lister.add(path, true);
  }
  const size_t with_repeats = lister.listing.entries.size();
  drop_repeats(lister.listing.entries);
  if (lister.listing.entries.size() < with_repeats) note_repeats(arguments, lister.listing.entries);
  return std::move(lister.listing);
}

}  // namespace mwcdr::host
