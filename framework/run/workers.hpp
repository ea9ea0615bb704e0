#pragma once

#include <mwcdr/parallel.hpp>

#include "run/run.hpp"

namespace mwcdr::host {

// Runs `work` on `count` threads, the caller's among them. The first failure cancels the run,
// and is rethrown when all have ended.
inline void run_workers(Run& run, size_t count, const std::function<void()>& work) {
  std::mutex mutex;
  std::exception_ptr failure;
  parallel_for(count, static_cast<int>(count), [&](size_t /*worker*/) {
    try {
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
