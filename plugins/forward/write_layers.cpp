// The sink that joins the months of `forward` into one file for each layer.
#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/file_attributes.hpp>
#include <mwcdr/netcdf_appender.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/scratch_file.hpp>

#include "steps.hpp"

namespace mwcdr::forward {
namespace {

std::vector<Array> along_time(const Dataset& record) {
  std::vector<Array> variables = record.variables();
  std::erase_if(variables, [](const Array& variable) { return !runs_along_time(variable); });
  return variables;
}

bool same_layout(const Array& a, const Array& b) {
  return std::string_view(a.name) == b.name && a.type == b.type &&
         std::equal(a.shape, a.shape + a.rank, b.shape, b.shape + b.rank);
}

std::span<std::byte> bytes_of(const Array& values) {
  return {static_cast<std::byte*>(values.data), values.byte_count()};
}

// Later months wait in a scratch file, so that memory does not grow with their number.
struct PendingFile {
  Dataset month;  // the first, until the file is written
  int last_month;
  size_t later_count = 0;
  std::unique_ptr<ScratchFile> later = std::make_unique<ScratchFile>();
};

class WriteLayers : public Step {
 public:
  static constexpr const char* kEndings = ".nc";
  using Step::Step;

  static StepInfo info() {
    return {
        .name = "write-layers",
        .summary = "Writes the months that forward gives to one file for each layer, <LAYER>.nc",
        .kind = MWCDR_KIND_SINK,
        .scope = MWCDR_SCOPE_ALL,
        .accepts = "record"};
  }

  void push(Dataset record) override {
    const std::string layer = Record(record).layer;
    const auto time = record.get<double>("time", {"time"});
    if (time.size() != 1 || !record.has("time_bounds"))
      throw BadInput("it is not a single month from forward");
    const int month = month_of(time[0]);
    if (!pending_.contains(layer)) {
      pending_.emplace(layer, PendingFile{std::move(record), month});
      return;
    }
    PendingFile& pending = pending_.at(layer);
    if (month <= pending.last_month ||
        !std::ranges::equal(along_time(record), along_time(pending.month), same_layout)) {
      throw BadInput("it does not follow the months before it on the same grid");
    }
    for (const Array& values : along_time(record)) pending.later->append(bytes_of(values));
    pending.last_month = month;
    ++pending.later_count;
  }

  void finish() override {
    const std::string output = context().output();
    const bool one_file = output_is_one_file(context());
    if (output.empty() || (one_file && pending_.size() > 1)) {
      throw UsageError("give a folder for the layers with -o");
    }
    for (auto& [layer, pending] : pending_) {
      write(context().stage_file(one_file ? output
                                          : fmt::format("{}/{}.nc", output, name_part(layer))),
            pending);
    }
  }

 private:
  static void write(const std::string& path, PendingFile& pending) {
    prepare_file_attributes(pending.month);
    size_t offset = 0;
    NetcdfAppender file(path, pending.month);
    for (size_t step = 0; step < pending.later_count; ++step) {
      for (const Array& values : along_time(pending.month)) {
        pending.later->read(offset, bytes_of(values));
        offset += values.byte_count();
      }
      file.append(pending.month);
    }
    file.close();
  }

  std::map<std::string, PendingFile> pending_;
};

}  // namespace

const mwcdr_step* write_layers_step() { return describe_sink<WriteLayers>(); }

}  // namespace mwcdr::forward
