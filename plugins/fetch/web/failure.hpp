// What can go wrong with a request.
#pragma once

#include <mwcdr/error.hpp>

namespace mwcdr::fetch {

// It costs one file or listing. Any other error, such as a full disk, stops the run.
struct Failure : Error {
  enum Kind {
    kPassing,     // worth another try
    kChanged,     // the same, once the file has been looked up again
    kLasting,     // another try would end alike
    kMoved,       // the same, and the address is the likely cause
    kUnanswered,  // it kept failing in ways that should pass
  };

  Failure(Kind kind, const std::string& cause, long http_status = 0)
      : Error(cause), kind(kind), http_status(http_status) {}

  Kind kind;
  long http_status;
};

}  // namespace mwcdr::fetch
