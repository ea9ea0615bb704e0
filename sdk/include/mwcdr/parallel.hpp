// Threads and vector instructions for steps that have heavy work of their own.
#pragma once

#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

// Marks a hot loop's function, to be compiled for AVX2 as well and chosen at run time. The SDK's
// build turns off fused multiply-add, so every processor gives the same bits. It must not throw.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define MWCDR_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define MWCDR_VECTORISED
#endif

namespace mwcdr {

// Calls task(i) for each i below count, on up to `workers` threads. Of several exceptions the one
// with the lowest i is rethrown, as it would be on one thread.
template <class Task>
void parallel_for(size_t count, int workers, const Task& task) {
  std::atomic<size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  size_t failed_at = count;
  const auto work = [&] {
    for (size_t i = next++; i < count; i = next++) {
      try {
        task(i);
      } catch (...) {
        next = count;
        const std::lock_guard<std::mutex> lock(mutex);
        if (i < failed_at) {
          failed_at = i;
          failure = std::current_exception();
        }
      }
    }
  };
  {
    std::vector<std::jthread> threads;
    for (size_t i = 1; i < count && i < static_cast<size_t>(workers); ++i) {
      threads.emplace_back(work);
    }
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace mwcdr
