// Prints results, messages and the progress line.
#include "console.hpp"

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <mwcdr/text.hpp>
#include <utility>

namespace mwcdr::cli {
namespace {

using Clock = std::chrono::steady_clock;

bool quiet_console = false;
bool progress_shown = false;
Clock::time_point progress_time;

void clear_progress() {
  if (std::exchange(progress_shown, false)) std::fputs("\r\033[K", stderr);
}

void on_message(void* /*user*/, int32_t level, const char* text) {
  if (level == MWCDR_RESULT) {
    print_result(text);
  } else if (level == MWCDR_WARNING || !quiet_console) {
    print_error(std::string(level == MWCDR_WARNING ? "warning: " : "") + text);
  }
}

void on_progress(void* /*user*/, const char* phase, int64_t done, int64_t total) {
  if (done == total) return clear_progress();
  if (Clock::now() - progress_time < std::chrono::milliseconds(100)) return;
  progress_time = Clock::now();
  progress_shown = true;
  std::fprintf(stderr, "\r\033[K%s: %lld of %lld (%lld%%)", phase, static_cast<long long>(done),
               static_cast<long long>(total), static_cast<long long>(100 * done / total));
}

}  // namespace

void print_result(const std::string& text) {
  clear_progress();
  std::fputs(text.c_str(), stdout);
  if (!text.empty() && !text.ends_with('\n')) std::fputc('\n', stdout);
  std::fflush(stdout);
}

void print_error(const std::string& text) {
  clear_progress();
  std::fprintf(stderr, "mwcdr: %s\n", printable(text).c_str());
}

void show_job(mwcdr_job* job, bool quiet) {
  quiet_console = quiet;
  mwcdr_job_listen(job, on_message, !quiet && isatty(STDERR_FILENO) != 0 ? on_progress : nullptr,
                   nullptr);
}

}  // namespace mwcdr::cli
