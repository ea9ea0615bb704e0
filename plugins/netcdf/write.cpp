// The default writer: each dataset as a NetCDF-4 file.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/file_attributes.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"

namespace mwcdr::netcdf {
namespace {

// Without a time axis of its own, CDO takes a swath's scans for time steps.
void add_start_time(Dataset& swath) {
  double start = kMissing;
  for (const double time : swath.variable("scan_time").numbers()) start = std::fmin(start, time);
  swath.set_dimension("time", 1);
  swath.add<double>("time", {"time"}, kTimeUnits, "time of the first scan")[0] =
      std::isnan(start) ? 0 : start;
  swath.set_text("standard_name", "time", "time");
}

class Write : public Step {
 public:
  static constexpr const char* kEndings = ".nc .nc4";
  static StepInfo info() {
    return {.name = "write",
            .summary = "Writes each dataset as a NetCDF-4 file, and passes it on",
            .kind = MWCDR_KIND_SINK,
            .options = {
                {.name = "to", .help = "the folder, or one file ending in .nc, in place of -o"},
                {.name = "deflate",
                 .type = MWCDR_OPTION_INTEGER,
                 .default_value = "1",
                 .help = "level of compression, from 0 (none) to 9"},
            }};
  }

  explicit Write(Context context)
      : Step(context), place_(context.text("to")), deflate_(context.integer("deflate")) {
    if (place_.empty() && context.output().empty()) throw UsageError("name the output with -o");
    if (deflate_ < 0 || deflate_ > 9) throw UsageError("deflate must be 0 to 9");
  }

  void push(Dataset dataset) override {
    const std::string path = chosen_path();
    if (dataset.has("scan_time") && !dataset.has("time")) add_start_time(dataset);
    prepare_file_attributes(dataset);
    const std::string temporary = context().stage_file(path);
    try {
      write_netcdf(temporary, dataset, static_cast<int>(deflate_), context().workers());
    } catch (const Error& error) {
      throw Error(fmt::format("cannot write {}: {}", path, error.what()));
    }
    context().emit(std::move(dataset));
  }

 private:
  std::string chosen_path() const {
    if (place_.empty()) return output_path(context());
    const auto ends_it = [&](const std::string& ending) { return place_.ends_with(ending); };
    return std::ranges::any_of(split(kEndings), ends_it) ? place_
                                                         : path_in_folder(context(), place_);
  }

  std::string place_;
  int64_t deflate_;
};

}  // namespace

const mwcdr_step* write_step() {
  return describe_sink<Write, MWCDR_WRITER | MWCDR_WRITER_DEFAULT>();
}

}  // namespace mwcdr::netcdf
