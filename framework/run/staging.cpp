// Checks each output's path, and renames it into place when it is whole.
#include "run/staging.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>

#include "core/hash.hpp"

namespace mwcdr::host {
namespace {

// A temporary name goes on with the process and a count. The machine is in it because a folder may
// be shared by the nodes of a cluster.
const std::string& temporary_prefix() {
  static const std::string prefix = [] {
    std::array<char, 256> machine{};
    gethostname(machine.data(), machine.size() - 1);
    return fmt::format(".mwcdr-{:016x}-", Hash().add(machine.data()).value());
  }();
  return prefix;
}

bool left_by_dead_process(const std::string& name) {
  if (!name.starts_with(temporary_prefix()) || !name.ends_with(".part")) return false;
  const long process = std::strtol(name.c_str() + temporary_prefix().size(), nullptr, 10);
  return process > 0 && kill(static_cast<pid_t>(process), 0) != 0 && errno == ESRCH;
}

std::string temporary_in(const std::string& folder) {
  static std::atomic<uint64_t> count = 0;
  return path_in(folder, fmt::format("{}{}-{}.part", temporary_prefix(), getpid(), count++));
}

Error write_error(const std::string& path, int cause) {
  return Error(fmt::format("cannot write {}: {}", path, std::strerror(cause)));
}

// What a step has added to the nearest of the places that the user gave.
std::string_view added_name(std::string_view path, const std::vector<std::string>& places) {
  size_t start = path.starts_with('/') ? 1 : 0;
  for (const std::string& place : places) {
    const size_t shared = std::ranges::mismatch(path, place).in1 - path.begin();
    if (shared < place.size()) {
      start = std::max(start, path.substr(0, shared).rfind('/') + 1);
    } else if (place.ends_with('/')) {
      start = std::max(start, shared + (path.substr(shared).starts_with('/') ? 1 : 0));
    } else {
      start = std::max(start, std::min(path.find('/', shared), path.size() - 1) + 1);
    }
  }
  return path.substr(start);
}

}  // namespace

void Staging::protect(const std::vector<FileIdentity>& files) {
  const std::lock_guard lock(mutex_);
  protected_.insert(protected_.end(), files.begin(), files.end());
  std::ranges::sort(protected_);
}

bool Staging::is_protected(const FileStatus& file) const {
  const std::lock_guard lock(mutex_);
  return std::ranges::binary_search(protected_, file.identity);
}

void Staging::release(const std::vector<FileIdentity>& files) {
  keep(files);
  const std::lock_guard lock(mutex_);
  for (const FileIdentity& file : files) {
    const auto place = std::ranges::lower_bound(protected_, file);
    if (place != protected_.end() && *place == file) protected_.erase(place);
  }
}

void Staging::keep(const std::vector<FileIdentity>& files) {
  const std::lock_guard lock(mutex_);
  kept_.insert(files.begin(), files.end());
}

bool Staging::is_kept(const std::string& path) const {
  const std::optional<FileStatus> status = file_status(path);
  const std::lock_guard lock(mutex_);
  return status && kept_.contains(status->identity);
}

void Staging::check_replaceable(const std::string& path, const FileStatus& old) const {
  if (!old.is_regular) throw Error("cannot write " + path + ": it is not a regular file");
  if (is_protected(old)) throw Error("will not write over the input " + path);
}

void Staging::check_writable(const std::string& output) const {
  if (output.empty()) return;
  std::string folder = output;
  if (const std::optional<FileStatus> old = file_status(output); old && !old->is_folder) {
    check_replaceable(output, *old);
    folder = folder_of(output);
  }
  while (!file_status(folder) && errno == ENOENT && folder != folder_of(folder)) {
    folder = folder_of(folder);
  }
  const std::string trial = temporary_in(folder);
  const int file = open(trial.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0) throw write_error(output, errno);
  close(file);
  unlink(trial.c_str());
}

void Staging::start_stage(std::vector<std::string> places) {
  std::erase(places, "");
  const std::lock_guard lock(mutex_);
  places_ = places;
  for (const std::string& place : places) {
    for (const std::string& form : {absolute_path(place), real_path(place)}) {
      if (!form.empty()) places_.push_back(form);
    }
  }
  stamps_.clear();
}

std::string Staging::new_temporary(const std::string& folder) {
  const std::lock_guard lock(mutex_);
  if (!folders_.contains(folder)) {
    for (std::string made = folder; !file_status(made) && made != folder_of(made);) {
      made = folder_of(made);
      unflushed_.insert(made);
    }
    make_folders(folder);
    for (const std::string& name : folder_entries(folder).value_or(std::vector<std::string>())) {
      if (left_by_dead_process(name)) unlink(path_in(folder, name).c_str());
    }
    folders_.insert(folder);
  }
  return *temporaries_.insert(temporary_in(folder)).first;
}

std::string Staging::begin(const std::string& path) {
  if (path.empty()) throw UsageError("name the output with -o");
  if (const std::string_view name = added_name(path, places_);
      !name.empty() && !is_plain_name(name)) {
    throw BadInput(
        fmt::format("the name \"{}\" would lead out of the output folder, or be hidden", name));
  }
  const std::optional<FileStatus> old = file_status(path);
  if (old) check_replaceable(path, *old);
  {
    const std::lock_guard lock(mutex_);
    if (!begun_.insert(Hash().add(path).value()).second) {
      throw Error("two results would both be written to " + path);
    }
    replaced_ += old ? 1 : 0;
  }
  return new_temporary(folder_of(path));
}

void Staging::rename_temporary(const std::string& temporary, const std::string& path) {
  const int cause = flush_to_disk(temporary);
  const std::lock_guard lock(mutex_);
  if (abandoned_) throw Error("cancelled", MWCDR_CANCELLED);
  if (cause != 0) throw write_error(path, cause);
  if (std::rename(temporary.c_str(), path.c_str()) != 0) throw write_error(path, errno);
  temporaries_.erase(temporary);
  unflushed_.insert(folder_of(path));
}

void Staging::commit(const std::string& temporary, const std::string& path) {
  // Under its final name, the file might already be another run's.
  const std::optional<FileStatus> status = file_status(temporary);
  std::pair<uint64_t, uint32_t> stamp;
  try {
    if (status) stamp = {status->stamp(), file_checksum(temporary)};
  } catch (const Error&) {
    const std::lock_guard lock(mutex_);
    if (!abandoned_) throw;
  }
  if (is_kept(path)) set_aside(path);
  rename_temporary(temporary, path);
  const std::lock_guard lock(mutex_);
  stamps_[path] = stamp;
}

void Staging::write_note(const std::string& path, std::string_view text) {
  const std::string temporary = new_temporary(folder_of(path));
  try {
    write_file(temporary, text);
    rename_temporary(temporary, path);
  } catch (...) {
    discard(temporary);
    throw;
  }
}

void Staging::flush_folders() {
  std::unique_lock lock(mutex_);
  const std::set<std::string> folders = std::exchange(unflushed_, {});
  lock.unlock();
  for (const std::string& folder : folders) {
    const int cause = flush_to_disk(folder);
    if (cause != 0 && cause != EACCES) throw write_error(folder, cause);
  }
}

Output Staging::committed(const std::string& path) const {
  const std::lock_guard lock(mutex_);
  return {path, stamps_.at(path).first, stamps_.at(path).second};
}

std::vector<Output> Staging::all_committed() const {
  const std::lock_guard lock(mutex_);
  std::vector<Output> outputs;
  outputs.reserve(stamps_.size());
  for (const auto& [path, stamp] : stamps_) outputs.push_back({path, stamp.first, stamp.second});
  return outputs;
}

size_t Staging::replaced() const {
  const std::lock_guard lock(mutex_);
  return replaced_;
}

std::string Staging::scratch_file() {
  std::string path = temporary_pattern();
  const int file = mkstemp(path.data());
  if (file < 0) throw Error(fmt::format("cannot make {}: {}", path, std::strerror(errno)));
  close(file);
  const std::lock_guard lock(mutex_);
  return *temporaries_.insert(path).first;
}

void Staging::discard(const std::string& temporary) noexcept {
  const std::lock_guard lock(mutex_);
  if (temporaries_.erase(temporary) > 0) unlink(temporary.c_str());
}

void Staging::abandon() noexcept {
  const std::lock_guard lock(mutex_);
  abandoned_ = true;
  for (const std::string& temporary : temporaries_) unlink(temporary.c_str());
}

}  // namespace mwcdr::host
