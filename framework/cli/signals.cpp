// Stops the job cleanly on a signal, and names the input after a crash or a hang.
#include "signals.hpp"

#include <semaphore.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>
#include <mwcdr/text.hpp>
#include <thread>

namespace mwcdr::cli {
namespace {

struct Crash {
  int signal;
  const char* words;
};

constexpr std::array kCrashes = std::to_array<Crash>({{SIGSEGV, "segmentation fault"},
                                                      {SIGABRT, "aborted"},
                                                      {SIGBUS, "bus error"},
                                                      {SIGFPE, "arithmetic error"},
                                                      {SIGILL, "illegal instruction"},
                                                      {SIGTRAP, "trap"},
                                                      {SIGXCPU, "out of processor time"}});

// Whoever ends the program keeps it, so that the main thread cannot end it in some other way.
std::mutex end_mutex;
mwcdr_job* guarded_job = nullptr;
sem_t crashed;
std::atomic<bool> crash_has_name = false;

// Safe in a signal handler, as stdio is not. Like `printable`, it lets no name steer the terminal.
void write_line(std::initializer_list<const char*> pieces) {
  std::array<char, 4096> line{};
  size_t size = 0;
  if (isatty(STDERR_FILENO) != 0) line[size++] = '\n';  // after any progress
  for (const char* piece : pieces) {
    for (; *piece != 0 && size + 1 < line.size(); ++piece)
      line[size++] = static_cast<unsigned char>(*piece) < ' ' || *piece == 0x7F ? '?' : *piece;
  }
  line[size++] = '\n';
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line.data(), size);
}

std::string inputs_at_hand() {
  const char* names = "";
  if (guarded_job != nullptr) mwcdr_job_inputs_at_hand(guarded_job, &names);
  return join(split(names, "\n"));
}

void remove_unfinished_files() {
  mwcdr_job_cancel(guarded_job);
  // A writer may yet create the file that it had been given.
  std::this_thread::sleep_for(std::chrono::milliseconds(100));
  mwcdr_job_cancel(guarded_job);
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

void wait_for_stop() {
  const sigset_t signals = stop_signals();
  int number = 0;
  sigwait(&signals, &number);
  end_mutex.lock();
  const std::string inputs = inputs_at_hand();
  remove_unfinished_files();
  write_line({"mwcdr: stopped", inputs.empty() ? "" : " while reading ", inputs.c_str(),
              "; finished files are whole, and the same command goes on from them"});
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  std::raise(number);
}

// Does what the handler cannot. If the crash has left a lock held, the handler ends the program.
void wait_for_crash() {
  while (sem_wait(&crashed) != 0) continue;
  end_mutex.lock();
  remove_unfinished_files();
  const std::string inputs = crash_has_name ? "" : inputs_at_hand();
  if (!inputs.empty()) write_line({"mwcdr: other threads were reading ", inputs.c_str()});
  _exit(MWCDR_FAILED);
}

void on_crash(int number) {
  constexpr unsigned kSecondsToTidy = 3;
  const char* words = "";
  for (const Crash& crash : kCrashes) words = crash.signal == number ? crash.words : words;
  const char* input = mwcdr_input_at_hand();
  crash_has_name = *input != 0;
  write_line({"mwcdr: error: crashed (", words, ")", *input != 0 ? " while reading " : "", input,
              *input != 0 ? ", which may be damaged" : ""});
  sem_post(&crashed);
  sleep(kSecondsToTidy);
  _exit(MWCDR_FAILED);
}

void on_hang(void* /*user*/, const char* cause) {
  end_mutex.lock();
  write_line({"mwcdr: error: ", cause, "; leave it out, or raise MWCDR_PATIENCE if it is sound"});
  remove_unfinished_files();
  _exit(MWCDR_FAILED);
}

// A sanitizer's own handlers say more, and are left in place.
void catch_crashes() {
  sem_init(&crashed, 0, 0);
  std::thread(wait_for_crash).detach();
  for (const Crash& crash : kCrashes) {
    struct sigaction action {};
    sigaction(crash.signal, nullptr, &action);
    if (action.sa_handler != SIG_DFL) continue;
    action.sa_handler = on_crash;
    action.sa_flags = SA_ONSTACK;
    sigaction(crash.signal, &action, nullptr);
  }
}

}  // namespace

void take_over_signals() {
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error like a full disk
  const sigset_t signals = stop_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(wait_for_stop).detach();
  catch_crashes();
}

void guard_job(mwcdr_job* job) {
  const std::lock_guard lock(end_mutex);
  guarded_job = job;
  if (job != nullptr) mwcdr_job_on_hang(job, on_hang, nullptr);
}

}  // namespace mwcdr::cli
