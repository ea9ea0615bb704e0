// Runs the threads of a job.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <mwcdr/parallel.hpp>

#include "run/run.hpp"

namespace mwcdr::host {

// Asks for huge pages in the part of the heap that this thread will use next. An orbit's arrays and
// a month's sums otherwise span more pages than the processor keeps track of. It is only a hint.
inline void prefer_huge_pages() {
  size_t size = size_t{14} << 20;
  const std::unique_ptr<void, void (*)(void*)> block(std::malloc(size), std::free);
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  void* start = block.get();
  if (block && std::align(page, page, start, size) != nullptr)
    madvise(start, size / page * page, MADV_HUGEPAGE);
}

// Lends the thread a stack for signals if it has none, so that a program's handler can still name
// the input when a library has used up the thread's own.
class SignalStack {
 public:
  SignalStack() {
    stack_t stack{};
    if (sigaltstack(nullptr, &stack) != 0 || (stack.ss_flags & SS_DISABLE) == 0) return;
    constexpr size_t kSize = 65536;
    stack = {.ss_sp = memory_.reserve(kSize), .ss_flags = 0, .ss_size = kSize};
    lent_ = sigaltstack(&stack, nullptr) == 0;
  }
  SignalStack(const SignalStack&) = delete;
  SignalStack& operator=(const SignalStack&) = delete;
  ~SignalStack() {
    const stack_t none = {.ss_sp = nullptr, .ss_flags = SS_DISABLE, .ss_size = 0};
    if (lent_) sigaltstack(&none, nullptr);
  }

 private:
  Buffer memory_;
  bool lent_ = false;
};

// Runs `work` on `count` threads, the caller's among them. The first failure cancels the run,
// and is rethrown when all have ended.
inline void run_workers(Run& run, size_t count, const std::function<void()>& work) {
  std::mutex mutex;
  std::exception_ptr failure;
  parallel_for(count, static_cast<int>(count), [&](size_t /*worker*/) {
    try {
      const SignalStack stack;
      work();
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
      run.cancelled = true;
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace mwcdr::host
