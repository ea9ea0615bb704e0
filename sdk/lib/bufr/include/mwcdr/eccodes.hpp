// For code that calls ecCodes itself. Hold a CodesLock meanwhile.
#pragma once

#include <eccodes.h>
#include <fmt/core.h>

#include <mwcdr/context.hpp>

namespace mwcdr {

inline void check_codes(int status, const std::string& what) {
  if (status != CODES_SUCCESS) {
    throw BadInput(
        fmt::format("ecCodes cannot read {}: {}", what, codes_get_error_message(status)));
  }
}

inline bool codes_gave_up = false;  // guarded by the "eccodes" lock

// The hooks are global and another plugin may have set its own, so this is done for each message.
// ecCodes goes on if the assertion hook returns, so the hook has to unwind through it. That can
// leave its own locks held, and it must not be called again.
inline void silence_codes() {
  if (codes_gave_up) throw Error("ecCodes gave up on an earlier message");
  codes_set_codes_assertion_failed_proc([](const char* message) {
    codes_gave_up = true;
    throw Error(fmt::format("ecCodes gave up on a message; leave this file out: {}", message));
  });
  codes_context_set_logging_proc(codes_context_get_default(),
                                 [](const codes_context*, int, const char*) {});
}

inline int close_codes_handle(codes_handle* handle) {
  return codes_gave_up ? 0 : codes_handle_delete(handle);
}

// Holds the host's "eccodes" lock, and keeps ecCodes from printing and aborting meanwhile. It then
// puts back the library's own hooks, since a caller's cannot be read.
class CodesLock {
 public:
  CodesLock() {
    silence_codes();
    ++depth_;
  }
  CodesLock(const CodesLock&) = delete;
  CodesLock& operator=(const CodesLock&) = delete;
  ~CodesLock() {
    if (--depth_ > 0) return;
    codes_set_codes_assertion_failed_proc(nullptr);
    codes_context_set_logging_proc(codes_context_get_default(), nullptr);
  }

 private:
  static inline int depth_ = 0;  // guarded by the lock
  HostLock lock_{"eccodes"};
};

}  // namespace mwcdr
