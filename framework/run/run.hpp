// What the parts of a running job share.
#pragma once

#include <atomic>
#include <functional>

#include "input/named_files.hpp"
#include "loader/registry.hpp"
#include "run/data_files.hpp"
#include "run/reporter.hpp"
#include "run/staging.hpp"
#include "run/watch.hpp"

namespace mwcdr::host {

// See mwcdr_job_configure.
struct RunSettings {
  std::string output;
  std::string output_format;
  std::string file_ending;  // that of Chain, for the stage at hand
  bool keep_results = false;
  int workers = 1;
  int shard = 1;
  int shards = 1;
  bool shards_by_month = false;  // a provider's files are shared out, and not satellite-months
  std::string decoder;
  bool redo = false;
  bool explain = false;  // give each decoder's reason for declining an input
  std::string command = "libmwcdr";
};

struct Run {
  explicit Run(const Registry& plugins) : registry(plugins), data(plugins.folders()) {}

  void stop_if_cancelled() const {
    if (cancelled) throw Error("cancelled", MWCDR_CANCELLED);
  }

  const Registry& registry;
  RunSettings settings;
  Reporter reporter;
  DataFiles data;
  Staging staging;
  std::atomic<bool> cancelled = false;  // by the caller, or because a worker has failed
  Unpacker unpacker{staging, cancelled};
  NamedFiles files{unpacker, reporter};
  Watch watch{reporter};
};

inline constexpr double kEndOfTime = 1e18;  // s

// What has happened in one satellite-month, as its note for reuse will tell it.
struct WorkLog {
  std::mutex mutex;
  std::optional<int> month;
  std::vector<Message> messages;
  Findings findings;             // apart from the losses among the messages
  std::set<std::string> tables;  // the names that were looked up
  // Of the scans that were given to steps with a period state; empty while `start` is after `end`.
  double start = kEndOfTime;
  double end = -kEndOfTime;
  Names outputs;
  size_t parts_used = 0;
  bool repeatable = true;  // false if it printed results, or an input could not be read
};

}  // namespace mwcdr::host
