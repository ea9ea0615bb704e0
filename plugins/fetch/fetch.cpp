// The plugin, and its step fetch: lists a source, says what it would download, and downloads it.
#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <filesystem>

#include "options.hpp"
#include "provider.hpp"
#include "reports.hpp"

namespace mwcdr::fetch {
namespace {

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
    check_months(context(), collections_, months_, now_);
    DownloadPlan plan;
    for (const Collection& collection : collections_) add_to_plan(collection, plan);
    if (listed_ == 0) throw Error("no file could be listed");
    context().print("to download: " + plan_text(plan));
    check_room(plan);
    if (!context().flag("dry-run")) carry_out(plan);
    report_move(context(), client_, collections_.front());
  }

 private:
  void progress(const char* phase, int64_t done, int64_t total) const {
    task_.progress(context().handle(), phase, done, total);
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
    report_listing(context(), listing, output_);
    listed_ += listing.files.size();
    total.bytes += plan.bytes;
    total.is_exact &= plan.is_exact;
    std::ranges::move(plan.files, std::back_inserter(total.files));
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
    const Downloads done =
        download_and_report(context(), client_, plan, output_, redo_, "downloading, in MB",
                            [&](const Loss& loss) { context().skip(loss.cause, loss.name); });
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

MWCDR_PLUGIN("fetch", MWCDR_VERSION, mwcdr::describe<mwcdr::fetch::Fetch>(),
             mwcdr::fetch::download_step())
