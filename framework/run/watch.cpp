// Tracks the input that each thread works on, and notices one that makes no progress.
#include "run/watch.hpp"

#include <fmt/core.h>
#include <pthread.h>

#include <algorithm>
#include <map>
#include <mwcdr/text.hpp>

#include "core/guard.hpp"

namespace mwcdr::host {
namespace {

// The patience is for a small file, and is given again for each so many bytes.
constexpr double kBytesPerPatience = 20e6;
// In multiples of that: processor time that counts as a hang, and a wait that is worth a warning.
// A wait is never a hang, since a file may be on its way from tape.
constexpr double kHangAfter = 4;
constexpr double kLongWait = 12;
constexpr size_t kMostNamesAtHand = 3;

// A plain pointer, which a signal handler can read without making anything.
thread_local Activity* this_activity = nullptr;

double processor_time(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

Activity::Activity() { pthread_getcpuclockid(pthread_self(), &clock); }

const std::shared_ptr<Activity>& Activity::of_this_thread() {
  struct Owner {
    Owner() { this_activity = activity.get(); }
    Owner(const Owner&) = delete;
    Owner& operator=(const Owner&) = delete;
    ~Owner() { this_activity = nullptr; }
    std::shared_ptr<Activity> activity = std::make_shared<Activity>();
  };
  thread_local const Owner owner;
  return owner.activity;
}

InHost::InHost(bool inside) noexcept {
  if (this_activity != nullptr) before_ = this_activity->in_host.exchange(inside);
}

InHost::~InHost() {
  if (this_activity == nullptr) return;
  ++this_activity->signs_of_life;
  this_activity->in_host = before_;
}

void watched_lock(const char* name) {
  guard([] { ++Activity::of_this_thread()->locks_held; });
  const InHost waiting;
  mwcdr_lock(name);
}

void watched_unlock(const char* name) {
  const InHost leaving;
  if (this_activity != nullptr) --this_activity->locks_held;
  mwcdr_unlock(name);
}

const char* names_at_hand_here() noexcept {
  return this_activity != nullptr ? this_activity->names.data() : "";
}

AtHand::AtHand(Watch& watch, std::string name, Use use, int64_t bytes)
    : watch_(watch), name_(std::move(name)), use_(use), bytes_(bytes) {
  ++thread_->signs_of_life;
  const std::lock_guard lock(watch_.mutex_);
  place_ = watch_.at_hand_.insert(watch_.at_hand_.begin(), this);
  watch_.write_names(*thread_);
}

AtHand::~AtHand() {
  ++thread_->signs_of_life;
  const std::lock_guard lock(watch_.mutex_);
  watch_.at_hand_.erase(place_);
  watch_.write_names(*thread_);
}

// The latest, and any files that are still open, since the thread may be reading either.
void Watch::write_names(Activity& thread) const {
  char* end = thread.names.data();
  const auto append = [&](std::string_view text) {
    end += text.copy(end, thread.names.data() + thread.names.size() - 1 - end);
  };
  size_t count = 0;
  for (const AtHand* input : at_hand_) {
    if (input->thread_.get() != &thread) continue;
    if (count > 0 && input->use_ != AtHand::Use::kOpenFile) continue;
    if (end != thread.names.data()) append(" or ");
    append(input->name_);
    if (++count == kMostNamesAtHand) break;
  }
  *end = 0;
}

std::string Watch::inputs_at_hand() {
  std::set<std::string> working;
  std::set<std::string> waiting;
  const std::lock_guard lock(mutex_);
  for (const AtHand* input : at_hand_) {
    const Activity& thread = *input->thread_;
    if (thread.names[0] != 0) (thread.in_host ? waiting : working).emplace(thread.names.data());
  }
  const std::set<std::string>& names = working.empty() ? waiting : working;
  return join({names.begin(), names.end()}, "\n");
}

std::vector<Watch::Stall> Watch::find_stalls(double interval) {
  const std::lock_guard lock(mutex_);
  std::map<Activity*, std::pair<AtHand::Use, double>> threads;  // the latest use, and all bytes
  for (const AtHand* input : at_hand_) {
    threads.try_emplace(input->thread_.get(), input->use_, 0).first->second.second +=
        static_cast<double>(input->bytes_);
  }
  std::vector<Stall> stalls;
  for (const auto& [thread, work] : threads) {
    const auto [use, bytes] = work;
    const bool watched =
        !thread->in_host && (use == AtHand::Use::kDecoding ||
                             (use == AtHand::Use::kOpenFile && thread->locks_held > 0));
    const double now = processor_time(thread->clock);
    const uint64_t signs = thread->signs_of_life;
    if (std::exchange(thread->signs_seen, signs) != signs || !watched) {
      thread->clock_at_sign = now;
      thread->silence = 0;
      continue;
    }
    // Counted in looks, so that the time for which the process was suspended is left out.
    thread->silence += interval;
    stalls.push_back({thread->names.data(), now - thread->clock_at_sign, thread->silence,
                      patience * (1 + bytes / kBytesPerPatience)});
  }
  return stalls;
}

void Watch::report(const std::vector<Stall>& stalls) {
  // Then the others may only be waiting for it.
  const bool any_busy = std::ranges::any_of(
      stalls, [](const Stall& stall) { return stall.busy > stall.silence / 100; });
  for (const Stall& stall : stalls) {
    if (stall.busy > stall.allowance) {
      reporter_.say(
          {MWCDR_WARNING, stall.names + ": is taking very long to read, and may be damaged"});
    } else if (!any_busy && stall.silence > kLongWait * stall.allowance) {
      reporter_.say({MWCDR_WARNING, stall.names + ": is taking very long to arrive from the disk"});
    }
    if (stall.busy > kHangAfter * stall.allowance && on_hang != nullptr) {
      const std::string cause = fmt::format(
          "{}: reading it has made no progress in {:.1f} s of processor time, so it is probably "
          "damaged",
          stall.names, stall.busy);
      std::exchange(on_hang, nullptr)(user, cause.c_str());
    }
  }
}

std::jthread Watch::start() {
  return std::jthread([this](const std::stop_token& stop) {
    const std::chrono::duration<double> interval(std::clamp(patience / 10, 0.01, 0.5));
    std::mutex mutex;
    std::condition_variable_any stopped;
    std::unique_lock lock(mutex);
    while (!stopped.wait_for(lock, stop, interval, [&] { return stop.stop_requested(); })) {
      guard([&] { report(find_stalls(interval.count())); });
    }
  });
}

}  // namespace mwcdr::host
