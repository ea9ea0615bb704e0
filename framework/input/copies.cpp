// Keeps unpacked copies of inputs.
#include "input/copies.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <mwcdr/error.hpp>

#include "core/files.hpp"

namespace mwcdr::host {
namespace {

// Of copies that nobody is using: files, then bundles. Each worker may be going through a few.
constexpr std::array<size_t, 2> kMostIdleCopies = {128, 512};
// The latest few may take more than their share of the disk, unless it is all but full.
constexpr size_t kSparedCopies = 4;
constexpr int64_t kNearlyFull = int64_t{128} << 20;
constexpr int64_t kBytesBetweenLooks = int64_t{32} << 20;

int64_t free_temporary_space() {
  struct statvfs disk {};
  if (statvfs(folder_of(temporary_pattern()).c_str(), &disk) != 0) return 0;
  return static_cast<int64_t>(disk.f_bavail * disk.f_frsize);
}

}  // namespace

Copy::Copy(Copies& owner, Staging& staging)
    : owner_(owner),
      staging_(staging),
      path_(staging.scratch_file()),
      descriptor_(open(path_.c_str(), O_WRONLY | O_CLOEXEC)) {
  if (descriptor_ >= 0) return;
  const int cause = errno;
  staging_.discard(path_);
  errno = cause;
  fail();
}

Copy::~Copy() {
  if (descriptor_ >= 0) close(descriptor_);
  staging_.discard(path_);
  owner_.room_taken_ -= room_taken_;
}

void Copy::fail() const {
  throw Error(fmt::format("cannot be unpacked in {}: {}; set TMPDIR to another folder",
                          folder_of(path_), std::strerror(errno)));
}

void Copy::append(std::span<const uint8_t> block) {
  if (block.empty() ||
      (block[0] == 0 && std::memcmp(block.data(), block.data() + 1, block.size() - 1) == 0)) {
    size_ += std::ssize(block);
    return;
  }
  if ((room_taken_ + std::ssize(block)) / kBytesBetweenLooks > room_taken_ / kBytesBetweenLooks)
    owner_.make_room();
  while (!block.empty()) {
    const ssize_t written = pwrite(descriptor_, block.data(), block.size(), size_);
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) fail();
    block = block.subspan(written);
    size_ += written;
    room_taken_ += written;
    owner_.room_taken_ += written;
  }
}

void Copy::finish() {
  if (ftruncate(descriptor_, size_) != 0 || close(std::exchange(descriptor_, -1)) != 0) fail();
}

std::shared_ptr<const Copy> Copies::get(const std::string& key, bool of_bundle,
                                        const std::function<void(Copy&)>& write) {
  std::shared_ptr<Slot> slot;
  {
    const std::lock_guard lock(mutex_);
    std::shared_ptr<Slot>& known = slots_[key];
    if (!known) known = std::make_shared<Slot>();
    known->of_bundle = of_bundle;
    known->last_use = ++uses_;
    slot = known;
  }
  const std::lock_guard lock(slot->writing);
  if (!slot->copy) {
    make_room();
    auto copy = std::make_unique<Copy>(*this, staging_);
    write(*copy);
    copy->finish();
    slot->copy = std::move(copy);
  }
  return {slot, slot->copy.get()};
}

// Removes the oldest idle copies, until all take no more than half of the room that there would be.
void Copies::make_room() {
  const std::lock_guard lock(mutex_);
  std::vector<decltype(slots_)::iterator> idle;
  std::array<size_t, 2> counts{};
  for (auto slot = slots_.begin(); slot != slots_.end(); ++slot) {
    if (slot->second.use_count() > 1) continue;
    idle.push_back(slot);
    ++counts[slot->second->of_bundle ? 1 : 0];
  }
  std::ranges::sort(idle, {}, [](const auto& slot) { return slot->second->last_use; });
  const int64_t room = free_temporary_space() + room_taken_;
  for (size_t i = 0; i < idle.size(); ++i) {
    const size_t kind = idle[i]->second->of_bundle ? 1 : 0;
    const bool spared = i + kSparedCopies >= idle.size() && room - room_taken_ > kNearlyFull;
    if (counts[kind] >= kMostIdleCopies[kind] || (room_taken_ > room / 2 && !spared)) {
      --counts[kind];
      slots_.erase(idle[i]);
    }
  }
}

void Copies::clear() {
  const std::lock_guard lock(mutex_);
  slots_.clear();
}

}  // namespace mwcdr::host
