// Reads and writes manifests, and compares the archives of two runs.
#include "run/manifest.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <mwcdr/text.hpp>
#include <sstream>

#include "core/hash.hpp"

namespace mwcdr::host {
namespace {

constexpr size_t kSampleSize = 256;

// A file that is made anew, as a grid is, stays the same part of the archive.
uint64_t part_hash(const FoundPart& part) {
  Hash hash;
  hash.add(std::bit_cast<uint64_t>(part.start)).add(part.kind->platform);
  if (part.input == nullptr) return hash.value();
  if (std::isnan(part.start)) hash.add(part.input->status.stamp());
  return hash.add(file_name(part.input->name)).value();
}

std::string absolute_argument(const std::string& argument) {
  if (argument.empty() || argument == "@") return argument;
  return argument.starts_with('@') ? "@" + absolute_path(argument.substr(1))
                                   : absolute_path(argument);
}

// True if a search of the arguments would come to this path.
bool is_reached(std::string path, const Names& sorted_arguments) {
  while (!std::ranges::binary_search(sorted_arguments, path)) {
    if (!path.starts_with('/') || path == "/" || file_name(path).starts_with('.')) return false;
    path = folder_of(path);
  }
  return true;
}

std::string manifest_name(std::string_view content) {
  return fmt::format("run_{:016x}", Hash().add(content).value());
}

// A manifest is a run of "key value" fields that each end in a zero byte, which no path can hold.
Manifest parse_manifest(const std::string& folder, std::istream& fields) {
  Manifest manifest;
  for (std::string key, value; std::getline(std::getline(fields, key, ' '), value, '\0');) {
    char* rest = nullptr;
    const uint64_t number = std::strtoull(value.c_str(), &rest, 16);
    if (key == "maker") manifest.maker = value;
    if (key == "options") manifest.options = number;
    if (key == "shard") manifest.shard = value;
    if (key == "naming") manifest.naming.insert(value);
    if (key == "step") manifest.steps.push_back(value);
    if (key == "argument") manifest.archive.arguments.push_back(value);
    if (key == "part") manifest.archive.sample.push_back(number);
    if (key == "lost") manifest.archive.lost.insert(number);
    if (key != "file") continue;
    const uint64_t month_key = std::strtoull(rest, &rest, 16);
    if (*rest == ' ' && is_plain_name(rest + 1)) {
      manifest.files.push_back({path_in(folder, rest + 1), number, 0, month_key});
    }
  }
  return manifest;
}

}  // namespace

Archive::Archive(const Names& given, const Survey& survey, const Reporter& reporter) {
  for (const std::string& argument : given) arguments.push_back(absolute_argument(argument));
  std::ranges::sort(arguments);
  std::set<uint64_t> least;
  for (const FoundPart& part : survey.parts) {
    least.insert(part_hash(part));
    if (least.size() > kSampleSize) least.erase(std::prev(least.end()));
  }
  sample.assign(least.begin(), least.end());
  for (const Message& message : reporter.messages()) {
    if (!message.lost_input.empty()) lost.insert(Hash().add(message.lost_input).value());
  }
}

Archive::Cover Archive::covers(const Archive& earlier, const Survey& survey) const {
  if (arguments.empty() || earlier.arguments.empty()) return Cover::kNone;
  bool whole = std::ranges::includes(earlier.lost, lost);
  bool has_list = false;
  for (const std::string& argument : earlier.arguments) {
    const bool is_list = argument.starts_with('@');
    const bool reached = is_reached(argument, arguments);
    if (!reached && (is_list || file_status(argument))) return Cover::kNone;
    whole = whole && reached && !is_list;
    has_list = has_list || is_list;
  }
  std::set<uint64_t> still_there;
  for (const FoundPart& part : survey.parts) {
    const uint64_t hash = part_hash(part);
    if (std::ranges::binary_search(earlier.sample, hash)) still_there.insert(hash);
  }
  if (still_there.empty() && arguments != earlier.arguments) return Cover::kNone;
  // A list that was written anew for the next month shares no more than the orbits at its edge.
  if (has_list && 10 * still_there.size() < earlier.sample.size()) return Cover::kNone;
  // A folder that has lost most of its files is one that data pass through, or a missing disk.
  return whole && 2 * still_there.size() >= earlier.sample.size() ? Cover::kWhole : Cover::kPerhaps;
}

std::vector<Manifest> Manifest::read_all(const std::string& folder) {
  std::vector<Manifest> manifests;
  const std::string notes = path_in(folder, kNotesFolder);
  for (const std::string& name : folder_entries(notes).value_or(Names())) {
    if (!name.starts_with("run_")) continue;
    try {
      std::istringstream content(read_file(path_in(notes, name)));
      if (name != manifest_name(content.view())) continue;
      manifests.emplace_back(parse_manifest(folder, content)).path = path_in(notes, name);
    } catch (const BadInput&) {
      continue;  // another shard has removed it; without it, less is moved
    }
  }
  return manifests;
}

void Manifest::write(const std::string& folder, Staging& staging) {
  std::string content;
  const auto add = [&](const std::string& field) { content.append(field).push_back('\0'); };
  for (const Output& file : files) {
    const std::string name = name_within(folder, file.path);
    if (!name.empty()) add(fmt::format("file {:x} {:x} {}", file.stamp, file.month_key, name));
  }
  if (content.empty()) return;
  add("maker " + maker);
  add(fmt::format("options {:x}", options));
  add("shard " + shard);
  for (const std::string& option : naming) add("naming " + option);
  for (const std::string& label : steps) add("step " + label);
  for (const std::string& argument : archive.arguments) add("argument " + argument);
  for (const uint64_t hash : archive.sample) add(fmt::format("part {:x}", hash));
  for (const uint64_t hash : archive.lost) add(fmt::format("lost {:x}", hash));
  path = path_in(path_in(folder, kNotesFolder), manifest_name(content));
  if (!file_status(path)) staging.write_note(path, content);
}

bool is_intact(const Output& file) {
  const std::optional<FileStatus> status = file_status(file.path);
  return status && status->stamp() == file.stamp;
}

}  // namespace mwcdr::host
