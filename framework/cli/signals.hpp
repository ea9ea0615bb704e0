// How the command ends when it is stopped, crashes or hangs: it names the input, and leaves no
// unfinished file.
#pragma once

#include <mwcdr/host.h>

namespace mwcdr::cli {

// Call before any thread starts, so that all of them inherit it.
void take_over_signals();
// From now on such an end first cancels `job`. Call it with NULL before the job is destroyed.
void guard_job(mwcdr_job* job);

}  // namespace mwcdr::cli
