// Calls a provider, chooses the files of a month, and looks after the folder for them.
#include "run/supply.hpp"

#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

#include "core/guard.hpp"
#include "core/hash.hpp"
#include "run/plan.hpp"

namespace mwcdr::host {

bool OfferedFile::may_reach(int month) const {
  return start < start_of_month(month + 1) + kNeighbourMargin &&
         end > start_of_month(month) - kNeighbourMargin;
}

FilePlaces without(const FilePlaces& all, const FilePlaces& some) {
  FilePlaces rest;
  std::ranges::set_difference(all, some, std::back_inserter(rest));
  return rest;
}

OptionValues implied_parameters(Run& run, const Link& provider) {
  WorkLog log;
  Instance instance(run, provider, log, 1);
  const char* lines = nullptr;
  instance.call_extension(
      [&](void* self) { return provider.type->provider.implied(self, &lines); });
  OptionValues values;
  for (const std::string& line : split(or_empty(lines), "\n")) {
    const size_t equals = line.find('=');
    if (equals == std::string::npos)
      throw Error(fmt::format("{}: {} is not name=value", provider.type->name, in_quotes(line)));
    values[line.substr(0, equals)] = line.substr(equals + 1);
  }
  return values;
}

// Each shard has a folder of its own, since the files at the ends of a month serve two.
Supply::Supply(Run& run, const Link& provider)
    : provider_(provider.type->provider),
      instance_(run, provider, log_, 1),
      folder_(path_in(run.settings.output, fmt::format("{}/downloads/{}-of-{}", kNotesFolder,
                                                       run.settings.shard, run.settings.shards))) {
  const mwcdr_offer* offer = nullptr;
  instance_.call_extension(
      [&](void* self) { return provider_.list(self, folder_.c_str(), &offer); });
  try {
    take_offer(*not_null(offer, "its offer"));
  } catch (const Error& error) {
    throw Error(provider.type->name + ": " + error.what());
  }
}

void Supply::take_offer(const mwcdr_offer& offer) {
  const auto is_period = [](double start, double end) {
    return is_valid_time(start) && is_valid_time(end) && start <= end;
  };
  if (!MWCDR_HAS_MEMBER(mwcdr_offer, &offer, file_count) || !is_period(offer.start, offer.end))
    throw Error("its offer lacks a size or valid months");
  name = or_empty(offer.name);
  first_month = month_of(offer.start);
  last_month = month_of(offer.end - 1);
  for (int64_t i = 0; i < offer.file_count; ++i) {
    const mwcdr_offered_file* file = not_null(not_null(offer.files, "its list")[i], "a file");
    if (!MWCDR_HAS_MEMBER(mwcdr_offered_file, file, bytes) || !is_period(file->start, file->end))
      throw Error(fmt::format("file {} of its offer lacks a size or valid times", i));
    files.push_back({not_null(file->path, "a path"), or_empty(file->version), file->start,
                     file->end, file->bytes});
  }
}

// As in a Plan, a month sees the files that overlap its last one too.
FilePlaces Supply::files_for(int month) const {
  const double start = start_of_month(month);
  const double end = start_of_month(month + 1);
  double last_end = -kEndOfTime;
  for (const OfferedFile& file : files) {
    if (file.start < end && file.end > start) last_end = std::max({last_end, end, file.end});
  }
  FilePlaces places;
  for (int64_t i = 0; i < std::ssize(files); ++i) {
    if (files[i].start < last_end + kNeighbourMargin && files[i].end > start - kNeighbourMargin)
      places.push_back(i);
  }
  return places;
}

int64_t Supply::bytes_of(const FilePlaces& places) const {
  int64_t bytes = 0;
  for (const int64_t place : places) bytes += files[place].bytes;
  return bytes;
}

std::vector<InputEntry> Supply::inputs(const FilePlaces& places) const {
  std::vector<InputEntry> entries;
  for (const int64_t place : places) {
    const OfferedFile& file = files[place];
    const std::optional<FileStatus> status = file_status(file.path);
    if (!status) throw Error(file.path + " has gone missing since it was brought");
    entries.push_back({.name = file.path,
                       .status = *status,
                       .version = file.version.empty() ? 0 : Hash().add(file.version).value()});
  }
  std::sort(entries.begin(), entries.end(),
            [](const InputEntry& a, const InputEntry& b) { return a.name < b.name; });
  return entries;
}

void Supply::open_folder(const FilePlaces& wanted) {
  const bool has_leftovers = file_status(folder_).has_value();
  if (wanted.empty() && !has_leftovers) return;
  make_folders(folder_);
  locked_folder_.reset(opendir(folder_.c_str()));
  if (!locked_folder_)
    throw Error(fmt::format("cannot open {}: {}", folder_, std::strerror(errno)));
  // Any other error means a file system that has no locks.
  if (flock(dirfd(locked_folder_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw Error(fmt::format("another run is downloading into {}", folder_));
  if (!has_leftovers) return;
  FilePlaces all(files.size());
  std::iota(all.begin(), all.end(), 0);
  release(without(all, wanted));
}

bool Supply::bring(const FilePlaces& places, const std::string& phase) {
  int64_t lacking = 0;
  instance_.call_extension([&](void* self) {
    return provider_.bring(self, places.data(), std::ssize(places), phase.c_str(), &lacking);
  });
  return lacking == 0;
}

void Supply::release(const FilePlaces& places) {
  instance_.call_extension(
      [&](void* self) { return provider_.release(self, places.data(), std::ssize(places)); });
}

// The empty folder above it stays, since another shard may be about to use it.
void Supply::remove_folder() const {
  if (!locked_folder_) return;
  std::error_code error;
  std::filesystem::remove_all(folder_, error);
  if (error) throw Error(fmt::format("cannot remove {}: {}", folder_, error.message()));
}

}  // namespace mwcdr::host
