// Keeps each thread's last error.
#include "core/guard.hpp"

#include <mwcdr/host.h>

namespace mwcdr::host {
namespace {

thread_local std::string last_error_text;

}  // namespace

mwcdr_status set_last_error(mwcdr_status status, const char* message, const char* more) noexcept {
  try {
    last_error_text.assign(message).append(more);
  } catch (const std::bad_alloc&) {
    last_error_text = "out of memory";  // short enough to need no allocation
  }
  return status;
}

mwcdr_status note_exception() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return set_last_error(error.status(), error.what());
  } catch (const std::bad_alloc&) {
    return set_last_error(MWCDR_FAILED, "out of memory");
  } catch (const std::exception& error) {
    return set_last_error(MWCDR_FAILED, error.what());
  } catch (...) {
    return set_last_error(MWCDR_FAILED, "unknown exception");
  }
}

}  // namespace mwcdr::host

const char* mwcdr_last_error() { return mwcdr::host::last_error_text.c_str(); }
