// What a job tells its caller.
#pragma once

#include <mwcdr/host.h>

#include <deque>
#include <mutex>
#include <set>
#include <string>

#include "run/findings.hpp"

namespace mwcdr::host {

struct Message {
  int32_t level;
  std::string text;
  std::string lost_input{};  // the input that this reports as skipped or cut, if any
  bool is_foreign = false;   // that input was skipped because no decoder knows its format
  bool is_empty = false;     // or because its decoder finds no part in it
};

Message skipped(const std::string& input, const std::string& cause);
// True if the system, and not the content of the input, is at fault.
bool is_fault_of_system(const Message& loss);
// Such as "1 file" or "2 files".
std::string counted(size_t count, const char* thing);
// For a message that has a lost input.
Finding finding_of_loss(const Message& loss);

// For all of a job's threads.
class Reporter {
 public:
  void listen(mwcdr_message_callback on_message, mwcdr_progress_callback on_progress, void* user);
  // Results are always passed on; anything else only the first time.
  void say(const Message& message);
  void record(const Findings& findings);
  // Those recorded so far, and one for each loss that was said.
  Findings findings();
  void start_phase(const char* phase, size_t total);
  void add_to_phase(size_t count);
  void advance(size_t count = 1);
  // For a step that counts its own work.
  void show(const char* phase, int64_t done, int64_t total);

  // For when the threads have ended.
  const std::deque<Message>& messages() const { return messages_; }
  size_t lost_inputs() const { return lost_.size(); }

 private:
  std::mutex mutex_;
  mwcdr_message_callback on_message_ = nullptr;
  mwcdr_progress_callback on_progress_ = nullptr;
  void* user_ = nullptr;
  std::deque<Message> messages_;
  std::set<std::string_view> said_;
  std::set<std::string_view> lost_;
  Findings findings_;
  const char* phase_ = "";
  int64_t done_ = 0;
  int64_t total_ = 0;
};

}  // namespace mwcdr::host
