#include "run/staging.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <mwcdr/error.hpp>

#include "core/files.hpp"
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

}  // namespace

void Staging::protect(std::vector<std::pair<uint64_t, uint64_t>> inputs) {
  std::sort(inputs.begin(), inputs.end());
  const std::lock_guard lock(mutex_);
  inputs_ = std::move(inputs);
}

void Staging::prepare_folder(const std::string& folder) {
  if (folders_.contains(folder)) return;
  make_folders(folder);
  for (const std::string& name : folder_entries(folder).value_or(std::vector<std::string>())) {
    if (left_by_dead_process(name)) unlink(path_in(folder, name).c_str());
  }
  folders_.insert(folder);
}

std::string Staging::begin(const std::string& path) {
  static std::atomic<uint64_t> count = 0;
  const std::optional<FileStatus> old = file_status(path);
  const std::lock_guard lock(mutex_);
  if (old && !old->is_regular) throw Error("cannot write " + path + ": it is not a regular file");
  if (old && std::binary_search(inputs_.begin(), inputs_.end(), old->identity)) {
    throw Error("will not write over the input " + path);
  }
  if (!begun_.insert(Hash().add(path).value()).second) {
    throw Error("two results would both be written to " + path);
  }
  const std::string folder = folder_of(path);
  prepare_folder(folder);
  const std::string name = fmt::format("{}{}-{}.part", temporary_prefix(), getpid(), count++);
  return *temporaries_.insert(path_in(folder, name)).first;
}

void Staging::commit(const std::string& temporary, const std::string& path) {
  const std::lock_guard lock(mutex_);
  if (abandoned_) throw Error("cancelled", MWCDR_CANCELLED);
  if (std::rename(temporary.c_str(), path.c_str()) != 0) {
    throw Error(fmt::format("cannot write {}: {}", path, std::strerror(errno)));
  }
  temporaries_.erase(temporary);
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
