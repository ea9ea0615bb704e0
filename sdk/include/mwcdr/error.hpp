// Exceptions for C++ plugins. step.hpp turns them into statuses before they reach the host.
#pragma once

#include <mwcdr/types.h>

#include <stdexcept>
#include <string>

namespace mwcdr {

// Any other exception counts as MWCDR_FAILED.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& message, mwcdr_status status = MWCDR_FAILED)
      : std::runtime_error(message), status_(status) {}
  mwcdr_status status() const { return status_; }

 private:
  mwcdr_status status_;
};

// This input is unusable. The host names it with the cause, and goes on with the rest.
struct BadInput : Error {
  explicit BadInput(const std::string& cause) : Error(cause, MWCDR_BAD_INPUT) {}
};

// The user asked for something that cannot be done.
struct UsageError : Error {
  explicit UsageError(const std::string& message) : Error(message, MWCDR_USAGE) {}
};

// From a decoder's survey: the input is in some other format.
struct NotMyFormat : Error {
  explicit NotMyFormat(const std::string& reason) : Error(reason, MWCDR_NOT_FOUND) {}
};

}  // namespace mwcdr
