#pragma once

#include <sys/mman.h>
#include <unistd.h>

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
