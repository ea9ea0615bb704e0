// The plugin and its step: lists a source, says what it would download, and downloads it.
#include <fmt/core.h>
#include <mwcdr/task.h>

#include <algorithm>
#include <ctime>
#include <filesystem>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "archive/download.hpp"
#include "archive/local_copy.hpp"
#include "options.hpp"

namespace mwcdr::fetch {
namespace {

constexpr int64_t kMegabyte = 1'000'000;

std::string files_text(size_t count) {
  return fmt::format("{} {}", count, count == 1 ? "file" : "files");
}

std::string bytes_text(int64_t bytes) {
  const auto size = static_cast<double>(bytes);
  if (bytes < kMegabyte) return fmt::format("{} bytes", bytes);
  return size < 1e9 ? fmt::format("{} bytes ({:.1f} MB)", bytes, size / 1e6)
                    : fmt::format("{} bytes ({:.1f} GB)", bytes, size / 1e9);
}

std::string plan_text(const DownloadPlan& plan) {
  return fmt::format("{}, {}{}", files_text(plan.files.size()), plan.is_exact ? "" : "about ",
                     bytes_text(plan.bytes));
}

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

const mwcdr_task& task_table(const Context& context) {
  const void* table = context.host()->extension(MWCDR_TASK, 1);
  if (table == nullptr) throw Error("this plugin was built for a newer mwcdr");
  return *static_cast<const mwcdr_task*>(table);
}

class Fetch : public Step {
 public:
  explicit Fetch(Context context)
      : Step(context),
        task_(task_table(context)),
        collections_(chosen_collections(context)),
        months_(chosen_months(context)),
        client_(chosen_network(context)),
        output_(context.output()),
        redo_(task_.redo(context.handle()) != 0) {
    if (output_.empty() && !context.flag("dry-run")) throw UsageError("name a folder with -o");
    std::error_code unknown;
    if (std::filesystem::exists(output_, unknown) && !std::filesystem::is_directory(output_))
      throw UsageError(fmt::format("-o {} is not a folder", output_));
  }

  static StepInfo info() {
    std::vector<Option> options = source_options();
    options.push_back({"dry-run", MWCDR_OPTION_FLAG, "false",
                       "only say how many files and bytes it would download, and list the gaps"});
    return {.name = "fetch",
            .summary = "Downloads what is new or changed in an open archive",
            .kind = MWCDR_KIND_SOURCE,
            .flags = MWCDR_STEP_TASK,
            .options = options};
  }

  void survey(const Input& /*input*/) override {
    check_months();
    DownloadPlan plan;
    for (const Collection& collection : collections_) add_to_plan(collection, plan);
    if (listed_ == 0) throw Error("no file could be listed");
    context().print("to download: " + plan_text(plan));
    check_room(plan);
    if (!context().flag("dry-run")) carry_out(plan);
    if (const std::string move = client_.first_move(); !move.empty()) {
      const std::string& where = collections_.front().where;
      context().warn(fmt::format("{}; to follow it for good, edit {}", move,
                                 where.substr(0, where.rfind(", line"))));
    }
  }

 private:
  void progress(const char* phase, int64_t done, int64_t total) const {
    task_.progress(context().handle(), phase, done, total);
  }

  void check_months() const {
    std::vector<std::string> spans;
    TimeSpan all{INFINITY, -INFINITY};
    for (const Collection& collection : collections_) {
      if (!collection.is_dated()) continue;
      spans.push_back(span_text(collection));
      all = {std::min(all.start, start_of_month(month_of(collection.start))),
             std::max(all.end, collection.end)};
    }
    const bool has_first = std::isfinite(months_.start);
    const bool has_last = std::isfinite(months_.end);
    if (spans.empty()) {
      if (has_first || has_last) context().note("these files are whole records, of all months");
    } else if (std::ranges::none_of(collections_, [&](const auto& one) {
                 return runs_during(one, months_, now_);
               })) {
      throw UsageError("the source has nothing for these months: " + join(spans, "; "));
    } else if ((has_first && months_.start < all.start) ||
               (has_last && start_of_month(month_of(months_.end - 1)) >= all.end)) {
      context().warn("the source lacks some of these months: " + join(spans, "; "));
    }
  }

  void add_to_plan(const Collection& collection, DownloadPlan& total) {
    if (!runs_during(collection, months_, now_)) return;
    const std::string phase = "listing " + collection.name;
    const Listing listing =
        list_collection(client_, collection, months_, now_,
                        [&](auto done, auto total) { progress(phase.c_str(), done, total); });
    DownloadPlan plan = plan_downloads(client_, listing, output_, redo_);
    context().print(fmt::format("{}: {} listed; new or changed: {}", collection.name,
                                files_text(listing.files.size()), plan_text(plan)));
    for (const std::string& gap : listing.gaps)
      context().print(fmt::format("{}: gap {}", collection.name, gap));
    report_doubts(listing);
    listed_ += listing.files.size();
    total.bytes += plan.bytes;
    total.is_exact &= plan.is_exact;
    std::ranges::move(plan.files, std::back_inserter(total.files));
  }

  void report_doubts(const Listing& listing) const {
    const Collection& collection = *listing.collection;
    for (const Loss& loss : listing.losses) context().skip(loss.cause, loss.name);
    if (!listing.gaps.empty()) {
      context().warn(fmt::format("the archive has {} {} in {}", listing.gaps.size(),
                                 listing.gaps.size() == 1 ? "gap" : "gaps", collection.name));
    }
    if (!listing.unknown_keys.empty()) {
      context().warn(fmt::format("passed over, since the names fit none of those in {}: {}",
                                 collection.where, first_few(listing.unknown_keys)));
    }
    if (output_.empty()) return;
    if (const std::vector<std::string> left = no_longer_listed(output_, listing); !left.empty())
      context().warn("withdrawn or replaced in the archive, and left here: " + first_few(left));
  }

  // Only a warning, since files that are replaced give room back.
  void check_room(const DownloadPlan& plan) const {
    if (output_.empty()) return;
    std::error_code error;
    std::filesystem::path folder = std::filesystem::absolute(output_);
    while (!std::filesystem::exists(folder, error) && folder.has_relative_path())
      folder = folder.parent_path();
    const uintmax_t room = std::filesystem::space(folder, error).available;
    if (error || room >= static_cast<uintmax_t>(plan.bytes)) return;
    context().warn(
        fmt::format("{} has room for only {}", output_, bytes_text(static_cast<int64_t>(room))));
  }

  void carry_out(const DownloadPlan& plan) {
    const int64_t megabytes = plan.bytes / kMegabyte + 1;
    std::atomic<int64_t> bytes = 0;
    const auto on_headway = [&](int64_t more) {
      progress("downloading, in MB",
               std::clamp<int64_t>((bytes += more) / kMegabyte, 0, megabytes - 1), megabytes);
    };
    Downloads done;
    try {
      download(client_, plan.files, output_, redo_, on_headway, done);
    } catch (const Error&) {
      report_losses(done);
      throw;
    }
    progress("downloading, in MB", megabytes, megabytes);
    report_losses(done);
    const size_t lacking = done.losses.size() + done.not_tried;
    context().note(fmt::format("downloaded {}, {}, to {}; {} up to date already",
                               files_text(done.files), bytes_text(done.bytes), output_,
                               files_text(listed_ - done.files - lacking)));
    if (done.not_tried > 0) {
      throw Error(fmt::format(
          "the archive has stopped answering, with {} still to come; the same command goes on",
          files_text(lacking)));
    }
    if (lacking == listed_) throw Error("no file could be downloaded");
  }

  void report_losses(Downloads& done) const {
    std::sort(done.losses.begin(), done.losses.end(),
              [](const Loss& a, const Loss& b) { return a.name < b.name; });
    for (const Loss& loss : done.losses) context().skip(loss.cause, loss.name);
    for (const std::string& path : done.set_aside)
      context().warn("a download takes the name of a file that may be yours, which is now " + path);
  }

  const mwcdr_task& task_;
  const std::vector<Collection> collections_;
  const TimeSpan months_;
  Client client_;
  const std::string output_;
  const bool redo_;
  const double now_ = static_cast<double>(std::time(nullptr));
  size_t listed_ = 0;
};

}  // namespace
}  // namespace mwcdr::fetch

MWCDR_PLUGIN("fetch", MWCDR_VERSION, mwcdr::describe<mwcdr::fetch::Fetch>())
