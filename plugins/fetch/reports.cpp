// Words the messages on months, listings and downloads, and shows the progress.
#include "reports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "archive/local_copy.hpp"

namespace mwcdr::fetch {
namespace {

std::string first_few(std::vector<std::string> names) {
  constexpr size_t kMostNamed = 5;
  if (const size_t count = names.size(); count > kMostNamed) {
    names.resize(kMostNamed);
    names.push_back(fmt::format("and {} more", count - kMostNamed));
  }
  return join(names);
}

std::string span_text(const Collection& collection) {
  return fmt::format(
      "{} runs from {} {} ({})", collection.name, format_month(month_of(collection.start)),
      std::isinf(collection.end) ? "on" : "to " + format_month(month_of(collection.end - 1)),
      collection.where);
}

}  // namespace

const mwcdr_task& task_table(const Context& context) {
  const void* table = context.host()->extension(MWCDR_TASK, 1);
  if (table == nullptr) throw Error("this plugin was built for a newer mwcdr");
  return *static_cast<const mwcdr_task*>(table);
}

void check_months(const Context& context, const std::vector<Collection>& collections,
                  TimeSpan months, double now) {
  std::vector<std::string> spans;
  TimeSpan all{INFINITY, -INFINITY};
  for (const Collection& collection : collections) {
    if (!collection.is_dated()) continue;
    spans.push_back(span_text(collection));
    all = {std::min(all.start, start_of_month(month_of(collection.start))),
           std::max(all.end, collection.end)};
  }
  const bool has_first = std::isfinite(months.start);
  const bool has_last = std::isfinite(months.end);
  if (spans.empty()) {
    if (has_first || has_last) context.note("these files are whole records, of all months");
  } else if (std::ranges::none_of(collections,
                                  [&](const auto& one) { return runs_during(one, months, now); })) {
    throw UsageError("the source has nothing for these months: " + join(spans, "; "));
  } else if ((has_first && months.start < all.start) ||
             (has_last && start_of_month(month_of(months.end - 1)) >= all.end)) {
    context.warn("the source lacks some of these months: " + join(spans, "; "));
  }
}

void report_listing(const Context& context, const Listing& listing, const std::string& folder) {
  const Collection& collection = *listing.collection;
  for (const std::string& gap : listing.gaps)
    context.print(fmt::format("{}: gap {}", collection.name, gap));
  for (const Loss& loss : listing.losses) context.skip(loss.cause, loss.name);
  if (!listing.gaps.empty()) {
    context.warn(fmt::format("the archive has {} {} in {}", listing.gaps.size(),
                             listing.gaps.size() == 1 ? "gap" : "gaps", collection.name));
  }
  if (!listing.unknown_keys.empty()) {
    context.warn(fmt::format("passed over, since the names fit none of those in {}: {}",
                             collection.where, first_few(listing.unknown_keys)));
  }
  if (folder.empty()) return;
  if (const std::vector<std::string> left = no_longer_listed(folder, listing); !left.empty())
    context.warn("withdrawn or replaced in the archive, and left here: " + first_few(left));
}

Downloads download_and_report(const Context& context, Client& client, const DownloadPlan& plan,
                              const std::string& folder, bool redo, const char* phase,
                              const std::function<void(const Loss&)>& on_loss) {
  const mwcdr_task& task = task_table(context);
  const int64_t megabytes = plan.bytes / kMegabyte + 1;
  std::atomic<int64_t> bytes = 0;
  const auto on_headway = [&](int64_t more) {
    task.progress(context.handle(), phase,
                  std::clamp<int64_t>((bytes += more) / kMegabyte, 0, megabytes - 1), megabytes);
  };
  Downloads done;
  const auto report = [&] {
    task.progress(context.handle(), phase, megabytes, megabytes);
    std::sort(done.losses.begin(), done.losses.end(),
              [](const Loss& a, const Loss& b) { return a.name < b.name; });
    std::ranges::for_each(done.losses, on_loss);
    for (const std::string& path : done.set_aside)
      context.warn("a download takes the name of a file that may be yours, which is now " + path);
  };
  try {
    download(client, plan.files, folder, redo, on_headway, done);
  } catch (const Error&) {
    report();
    throw;
  }
  report();
  return done;
}

void report_move(const Context& context, Client& client, const Collection& collection) {
  const std::string move = client.first_move();
  if (move.empty()) return;
  context.warn(fmt::format("{}; to follow it for good, edit {}", move,
                           collection.where.substr(0, collection.where.rfind(", line"))));
}

}  // namespace mwcdr::fetch
