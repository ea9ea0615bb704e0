// Unpacked copies in TMPDIR. Recent ones are kept, since most are wanted again.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <span>

#include "run/staging.hpp"

namespace mwcdr::host {

class Copies;

// A temporary file, which lasts as long as this does.
class Copy {
 public:
  Copy(Copies& owner, Staging& staging);
  Copy(const Copy&) = delete;
  Copy& operator=(const Copy&) = delete;
  ~Copy();

  // A block of zeros takes no room. These throw Error if the disk fails.
  void append(std::span<const uint8_t> block);
  void finish();

  const std::string& path() const { return path_; }
  int64_t size() const { return size_; }
  int64_t room_taken() const { return room_taken_; }

  std::string loss;  // why it ends early, if it does

 private:
  [[noreturn]] void fail() const;

  Copies& owner_;
  Staging& staging_;
  std::string path_;
  int descriptor_;
  int64_t size_ = 0;
  int64_t room_taken_ = 0;
};

// For all of a job's threads.
class Copies {
 public:
  explicit Copies(Staging& staging) : staging_(staging) {}

  // The copy for this key, which `write` makes if it is not at hand. Those of bundles are counted
  // apart, so that their own members do not crowd them out.
  std::shared_ptr<const Copy> get(const std::string& key, bool of_bundle,
                                  const std::function<void(Copy&)>& write);
  void clear();

 private:
  friend class Copy;

  struct Slot {
    std::mutex writing;
    std::unique_ptr<Copy> copy;
    bool of_bundle = false;
    uint64_t last_use = 0;
  };

  void make_room();

  Staging& staging_;
  std::atomic<int64_t> room_taken_ = 0;
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<Slot>> slots_;
  uint64_t uses_ = 0;
};

}  // namespace mwcdr::host
