// Keeps exceptions from crossing a C boundary.
#pragma once

#include <mwcdr/error.hpp>

namespace mwcdr::host {

// Keeps the message for mwcdr_last_error, and returns the status.
mwcdr_status set_last_error(mwcdr_status status, const char* message,
                            const char* more = "") noexcept;
// The same for the exception being handled.
mwcdr_status note_exception() noexcept;

// Runs an action that returns a status or nothing.
template <class Action>
mwcdr_status guard(const Action& action) noexcept {
  try {
    if constexpr (std::is_void_v<decltype(action())>) {
      action();
      return MWCDR_OK;
    } else {
      return action();
    }
  } catch (...) {
    return note_exception();
  }
}

template <class T>
T* not_null(T* pointer, const char* what) {
  if (pointer == nullptr) throw UsageError(std::string(what) + " is NULL");
  return pointer;
}

inline const char* or_empty(const char* text) { return text != nullptr ? text : ""; }

}  // namespace mwcdr::host
