// For code that calls ecCodes itself. Hold the host's "eccodes" lock meanwhile.
#pragma once

#include <eccodes.h>
#include <fmt/core.h>

#include <mwcdr/error.hpp>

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

}  // namespace mwcdr
