// The terminal: results on stdout, and all else on stderr.
#pragma once

#include <mwcdr/host.h>

#include <string>

namespace mwcdr::cli {

void print_result(const std::string& text);
void print_error(const std::string& text);

// Shows the job's messages, and its progress if stderr is a terminal. `quiet` leaves only results
// and warnings.
void show_job(mwcdr_job* job, bool quiet);

}  // namespace mwcdr::cli
