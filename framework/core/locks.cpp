// The named locks that plugins and programs share.
#include "core/locks.hpp"

#include <mwcdr/host.h>

#include <map>
#include <mutex>
#include <string>

#include "core/guard.hpp"

namespace {

std::recursive_mutex& named_lock(const char* name) {
  static std::mutex mutex;
  static std::map<std::string, std::recursive_mutex> locks;
  const std::lock_guard lock(mutex);
  return locks[mwcdr::host::or_empty(name)];
}

thread_local int locks_held = 0;

}  // namespace

bool mwcdr::host::this_thread_holds_a_lock() { return locks_held > 0; }

void mwcdr_lock(const char* name) {
  mwcdr::host::guard([&] {
    named_lock(name).lock();
    ++locks_held;
  });
}

void mwcdr_unlock(const char* name) {
  mwcdr::host::guard([&] {
    named_lock(name).unlock();
    --locks_held;
  });
}
