// Offers a source's files to the host, and downloads and removes them as the host asks.
#include "provider.hpp"

#include <fmt/core.h>
#include <mwcdr/provider.h>

#include <algorithm>
#include <ctime>
#include <deque>
#include <filesystem>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "archive/local_copy.hpp"
#include "options.hpp"
#include "reports.hpp"

namespace mwcdr::fetch {
namespace {

// Within which the file's data lie. With a margin, an hour in its name is their middle.
TimeSpan span_of_data(const RemoteFile& file) {
  const double margin = file.collection->margin;
  const bool is_middle = margin > 0 && file.moment.precision == Precision::kHour;
  return {file.moment.start - margin, (is_middle ? file.moment.start : file.moment.end()) + margin};
}

class Provider : public Step {
 public:
  explicit Provider(Context context)
      : Step(context),
        collections_(chosen_collections(context)),
        months_(chosen_months(context)),
        client_(chosen_network(context)),
        kept_in_(context.text("keep-downloads")) {
    for (const Collection& collection : collections_) {
      if (collection.is_dated()) continue;
      throw UsageError(fmt::format("the files of {} have no dates ({}); use mwcdr fetch for them",
                                   collection.name, collection.where));
    }
    std::error_code unknown;
    if (std::filesystem::exists(kept_in_, unknown) && !std::filesystem::is_directory(kept_in_))
      throw UsageError(fmt::format("--keep-downloads {} is not a folder", kept_in_));
  }

  static StepInfo info() {
    std::vector<Option> options = source_options();
    options.front().help =
        "in place of inputs, download them a month at a time: nnja, fcdr, or a "
        ".toml file of your own";
    options.push_back({"keep-downloads", MWCDR_OPTION_TEXT, "",
                       "keep the downloads in this folder, and use those that it has"});
    return {
        .name = "download",
        .summary = "Brings the inputs from an open archive, and discards them once they are read",
        .kind = MWCDR_KIND_SOURCE,
        .options = options};
  }

  const char* implied() { return kept(implied_parameters(context())); }

  const mwcdr_offer* list(const std::string& passing_folder) {
    folder_ = kept_in_.empty() ? passing_folder : kept_in_;
    check_months(context(), collections_, months_, now_);
    std::string name;
    TimeSpan running{INFINITY, -INFINITY};
    for (const Collection& collection : collections_) {
      add_files(collection);
      name += fmt::format("{} {} {}\n", collection.name, collection.bucket->name,
                          collection.prefixes.front().filled(0));
      running = {std::min(running.start, collection.start), std::max(running.end, collection.end)};
    }
    report_move(context(), client_, collections_.front());
    if (files_.empty()) throw Error("no file could be listed");
    for (const mwcdr_offered_file& file : offered_) offered_list_.push_back(&file);
    offer_ = {sizeof offer_,
              0,
              kept(name),
              std::max(months_.start, running.start),
              std::min({months_.end, running.end, now_}),
              offered_list_.data(),
              std::ssize(offered_list_)};
    return &offer_;
  }

  // Returns the number of files that could not be had.
  int64_t bring(std::span<const int64_t> places, const char* phase) {
    DownloadPlan plan;
    for (const int64_t place : places) {
      plan.files.push_back(files_.at(place));
      plan.bytes += offered_.at(place).bytes;
    }
    const Downloads done =
        download_and_report(context(), client_, plan, folder_, false, phase, [&](const Loss& loss) {
          context().warn(fmt::format("cannot download {}: {}", loss.name, loss.cause));
        });
    if (done.not_tried > 0)
      throw Error("the archive has stopped answering; the same command goes on");
    return std::ssize(done.losses);
  }

  void release(std::span<const int64_t> places) const {
    if (!kept_in_.empty()) return;
    for (const int64_t place : places) remove_copy(folder_, files_.at(place));
  }

 private:
  const char* kept(std::string text) { return texts_.emplace_back(std::move(text)).c_str(); }

  void add_files(const Collection& collection) {
    const std::string phase = "listing " + collection.name;
    const auto on_progress = [&](int64_t done, int64_t total) {
      task_table(context()).progress(context().handle(), phase.c_str(), done, total);
    };
    // The last file of a month reaches a margin into the next, and the one after that adjoins it.
    Listing listing = list_collection(client_, collection, months_, now_, on_progress,
                                      collection.margin + kSecondsPerHour);
    if (listing.has_failed) {
      const Loss& loss = listing.losses.back();
      throw Error(fmt::format("cannot list {}: {}", loss.name, loss.cause));
    }
    report_listing(context(), listing, kept_in_);
    for (RemoteFile& file : listing.files) {
      const TimeSpan span = span_of_data(file);
      const int64_t missing =
          is_up_to_date(folder_, file) ? 0 : file.object.size - unfinished_size(folder_, file);
      offered_.push_back({sizeof(mwcdr_offered_file), 0,
                          kept(std::filesystem::path(folder_) / file.path), kept(file.version()),
                          span.start, span.end, std::max<int64_t>(missing, 0)});
      files_.push_back(std::move(file));
    }
  }

  const std::vector<Collection> collections_;
  const TimeSpan months_;
  Client client_;
  const std::string kept_in_;
  const double now_ = static_cast<double>(std::time(nullptr));
  std::string folder_;
  std::vector<RemoteFile> files_;

  // What the host is shown.
  std::deque<std::string> texts_;
  std::vector<mwcdr_offered_file> offered_;  // as files_
  std::vector<const mwcdr_offered_file*> offered_list_;
  mwcdr_offer offer_{};
};

template <class Action>
mwcdr_status call_provider(void* self, const Action& action) {
  return detail::call(self, [&](Step& step) { action(static_cast<Provider&>(step)); });
}

constexpr mwcdr_provider kProvider{
    .size = sizeof(mwcdr_provider),
    .reserved = 0,
    .implied =
        [](void* self, const char** parameters) {
          return call_provider(self, [&](Provider& step) { *parameters = step.implied(); });
        },
    .list =
        [](void* self, const char* folder, const mwcdr_offer** offer) {
          return call_provider(self, [&](Provider& step) { *offer = step.list(folder); });
        },
    .bring =
        [](void* self, const int64_t* files, int64_t count, const char* phase, int64_t* lacking) {
          return call_provider(self, [&](Provider& step) {
            *lacking = step.bring({files, files + count}, phase);
          });
        },
    .release =
        [](void* self, const int64_t* files, int64_t count) {
          return call_provider(self, [&](Provider& step) { step.release({files, files + count}); });
        },
};

}  // namespace

const mwcdr_step* download_step() {
  static const mwcdr_step step = [] {
    mwcdr_step extended = *describe<Provider>();
    extended.extension = [](const char* id, int32_t revision) -> const void* {
      return std::string_view(id) == MWCDR_PROVIDER && revision == 1 ? &kProvider : nullptr;
    };
    return extended;
  }();
  return &step;
}

}  // namespace mwcdr::fetch
