// The terminal: results on stdout, all else on stderr, and Ctrl-C.
#pragma once

#include <mwcdr/host.h>

#include <string>

namespace mwcdr::cli {

void print_result(const std::string& text);
void print_error(const std::string& text);

// Shows the job's messages, and its progress if stderr is a terminal. `quiet` leaves only results
// and warnings.
void show_job(mwcdr_job* job, bool quiet);

// Call before any thread starts, so that all of them inherit it.
void block_stop_signals();
// From now on Ctrl-C or a termination request ends the program, first cancelling `job` (if any) so
// that its temporary files are removed. Call it with NULL before the job is destroyed.
void stop_on_signal(mwcdr_job* job);

}  // namespace mwcdr::cli
