#include "console.hpp"

#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <mwcdr/text.hpp>
#include <thread>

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

// A signal that the caller has set to be ignored, as nohup does, stays so.
sigset_t stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&signals, number);
  }
  return signals;
}

std::mutex stop_mutex;
mwcdr_job* job_to_stop = nullptr;

// The lock is never given back, so the main thread cannot end the program in some other way.
void wait_for_signal() {
  const sigset_t signals = stop_signals();
  int number = 0;
  sigwait(&signals, &number);
  stop_mutex.lock();
  mwcdr_job_cancel(job_to_stop);
  // A writer may yet create the file that it had been given.
  std::this_thread::sleep_for(std::chrono::milliseconds(100));
  mwcdr_job_cancel(job_to_stop);
  std::fputs("\nmwcdr: stopped; finished files are whole, and the same command goes on from them\n",
             stderr);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  std::raise(number);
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

void block_stop_signals() {
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error like a full disk
  const sigset_t signals = stop_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(wait_for_signal).detach();
}

void stop_on_signal(mwcdr_job* job) {
  const std::lock_guard lock(stop_mutex);
  job_to_stop = job;
}

}  // namespace mwcdr::cli
