// Keeps a job's messages and findings, and passes the messages and its progress to the caller.
#include "run/reporter.hpp"

#include "core/files.hpp"

namespace mwcdr::host {

Message skipped(const std::string& input, const std::string& cause) {
  const bool names_input = cause.starts_with(input + ": ") || cause.starts_with(input + ", ");
  return {MWCDR_WARNING, "skipped " + (names_input ? cause : input + ": " + cause), input};
}

bool is_fault_of_system(const Message& loss) {
  return loss.text.find(kUnreadable) != std::string::npos;
}

std::string counted(size_t count, const char* thing) {
  return std::to_string(count) + " " + thing + (count == 1 ? "" : "s");
}

Finding finding_of_loss(const Message& loss) {
  const size_t name = loss.text.find(loss.lost_input);
  const size_t cause = name == std::string::npos
                           ? 0
                           : loss.text.find_first_not_of(":, ", name + loss.lost_input.size());
  return as_in_table({.action = Action::kDrop,
                      .check = "input",
                      .platform = "",
                      .input = loss.lost_input,
                      .note = loss.text.substr(std::min(cause, loss.text.size()))});
}

void Reporter::listen(mwcdr_message_callback on_message, mwcdr_progress_callback on_progress,
                      void* user) {
  on_message_ = on_message;
  on_progress_ = on_progress;
  user_ = user;
}

void Reporter::say(const Message& message) {
  const std::lock_guard lock(mutex_);
  if (message.level != MWCDR_RESULT && said_.contains(message.text)) return;
  const Message& kept = messages_.emplace_back(message);
  said_.insert(kept.text);
  if (!kept.lost_input.empty()) {
    lost_.insert(kept.lost_input);
    findings_.insert(finding_of_loss(kept));
  }
  if (on_message_ != nullptr) on_message_(user_, kept.level, kept.text.c_str());
}

void Reporter::record(const Findings& findings) {
  const std::lock_guard lock(mutex_);
  findings_.insert(findings.begin(), findings.end());
}

Findings Reporter::findings() {
  const std::lock_guard lock(mutex_);
  return findings_;
}

void Reporter::start_phase(const char* phase, size_t total) {
  phase_ = phase;
  done_ = 0;
  total_ = static_cast<int64_t>(total);
  advance(0);
}

void Reporter::add_to_phase(size_t count) {
  const std::lock_guard lock(mutex_);
  total_ += static_cast<int64_t>(count);
}

void Reporter::advance(size_t count) {
  if (on_progress_ == nullptr) return;
  const std::lock_guard lock(mutex_);
  done_ += static_cast<int64_t>(count);
  on_progress_(user_, phase_, done_, total_);
}

void Reporter::show(const char* phase, int64_t done, int64_t total) {
  const std::lock_guard lock(mutex_);
  if (on_progress_ != nullptr && total > 0)
    on_progress_(user_, phase, std::min(done, total), total);
}

}  // namespace mwcdr::host
