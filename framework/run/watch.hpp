// Knows which input each thread has at hand, and names one that a library seems to hang on.
#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <list>
#include <thread>

#include "run/reporter.hpp"

namespace mwcdr::host {

// What one thread is doing. Any call into the host is a sign of life.
struct Activity {
  Activity();
  static const std::shared_ptr<Activity>& of_this_thread();

  clockid_t clock{};  // of its processor time
  std::atomic<uint64_t> signs_of_life = 0;
  std::atomic<bool> in_host = false;  // at work for a step, or waiting for a lock or a turn
  std::atomic<int> locks_held = 0;
  std::array<char, 2048> names{};  // of what it has at hand; fixed, for a signal handler to read

  // The watch's own, since the last sign of life.
  uint64_t signs_seen = 0;
  double clock_at_sign = 0;  // s
  double silence = 0;        // s
};

// For as long as it lasts, the thread is in the host's code, or else in a step's.
class InHost {
 public:
  explicit InHost(bool inside = true) noexcept;
  InHost(const InHost&) = delete;
  InHost& operator=(const InHost&) = delete;
  ~InHost();

 private:
  bool before_ = false;
};

// For the host's table: mwcdr_lock and mwcdr_unlock, with the wait not held against the input.
void watched_lock(const char* name);
void watched_unlock(const char* name);

// Safe in a signal handler. "" if there is none.
const char* names_at_hand_here() noexcept;

class Watch;

// For as long as it lasts, the thread that made it works on this input.
class AtHand {
 public:
  enum class Use {
    kOther,     // may take any time
    kDecoding,  // must show signs of life
    kOpenFile,  // the same, while the thread holds the lock of a library
  };

  AtHand(Watch& watch, std::string name, Use use = Use::kOther, int64_t bytes = 0);
  AtHand(const AtHand&) = delete;
  AtHand& operator=(const AtHand&) = delete;
  ~AtHand();

 private:
  friend class Watch;

  Watch& watch_;
  std::string name_;
  Use use_;
  int64_t bytes_;
  std::shared_ptr<Activity> thread_ = Activity::of_this_thread();
  std::list<const AtHand*>::iterator place_;
};

// For all of a job's threads.
class Watch {
 public:
  explicit Watch(Reporter& reporter) : reporter_(reporter) {}

  // Watches until the thread is destroyed.
  std::jthread start();
  // One a line.
  std::string inputs_at_hand();

  double patience = 5;  // s; see mwcdr_job_configure
  mwcdr_hang_callback on_hang = nullptr;
  void* user = nullptr;

 private:
  friend class AtHand;

  struct Stall {
    std::string names;
    double busy;       // s of processor time
    double silence;    // s
    double allowance;  // s
  };

  void write_names(Activity& thread) const;
  std::vector<Stall> find_stalls(double interval);
  void report(const std::vector<Stall>& stalls);

  Reporter& reporter_;
  std::mutex mutex_;
  std::list<const AtHand*> at_hand_;  // the latest first
};

}  // namespace mwcdr::host
