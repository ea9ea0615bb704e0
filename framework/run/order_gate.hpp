// Keeps the order of datasets at a step that needs it.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mwcdr/error.hpp>
#include <set>

namespace mwcdr::host {

// Lets the holders of consecutive tickets through one at a time, in order.
class OrderGate {
 public:
  explicit OrderGate(size_t first_ticket = 0) : next_(first_ticket) {}

  // Returns at once if it is this ticket's turn already.
  void wait(size_t ticket, const std::atomic<bool>& cancelled) {
    std::unique_lock lock(mutex_);
    while (next_ != ticket) {
      if (cancelled) throw Error("cancelled", MWCDR_CANCELLED);
      turn_.wait_for(lock, std::chrono::milliseconds(50));
    }
  }

  // Ends a turn, or gives it up before it has come.
  void leave(size_t ticket) {
    const std::lock_guard lock(mutex_);
    left_.insert(ticket);
    while (left_.erase(next_) > 0) ++next_;
    turn_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable turn_;
  size_t next_;
  std::set<size_t> left_;
};

}  // namespace mwcdr::host
