// What both steps tell the user of months, listings and downloads.
#pragma once

#include <mwcdr/task.h>

#include <mwcdr/context.hpp>

#include "archive/download.hpp"

namespace mwcdr::fetch {

inline constexpr int64_t kMegabyte = 1'000'000;

const mwcdr_task& task_table(const Context& context);

// Throws UsageError if the source has none of the months, and warns if it lacks some.
void check_months(const Context& context, const std::vector<Collection>& collections,
                  TimeSpan months, double now);

// Its gaps, losses and unknown names, and the files in `folder`, if any, that it no longer has.
void report_listing(const Context& context, const Listing& listing, const std::string& folder);

// As `download`, with its progress shown. `on_loss` is called even if the disk has failed.
Downloads download_and_report(const Context& context, Client& client, const DownloadPlan& plan,
                              const std::string& folder, bool redo, const char* phase,
                              const std::function<void(const Loss&)>& on_loss);

// Warns if a request was redirected for good.
void report_move(const Context& context, Client& client, const Collection& collection);

}  // namespace mwcdr::fetch
