// Months wait in a temporary file, so that memory does not grow with their number.
#include <fmt/core.h>
#include <netcdf.h>

#include <cerrno>
#include <cstdio>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/netcdf.hpp>

#include "steps.hpp"

namespace mwcdr::forward {
namespace {

constexpr const char* kField = "brightness_temperature";

struct CloseFile {
  void operator()(FILE* file) const { std::fclose(file); }
};

struct Series {
  Dataset header;  // the first month
  std::vector<int> months{};
  std::unique_ptr<FILE, CloseFile> maps{std::tmpfile()};
};

// Adds the later months to a file that holds the first.
class Appender {
 public:
  explicit Appender(const std::string& path) : path_(path) {
    check(nc_open(path.c_str(), NC_WRITE, &file_));
  }
  Appender(const Appender&) = delete;
  Appender& operator=(const Appender&) = delete;
  ~Appender() {
    if (file_ >= 0) nc_close(file_);
  }

  void put(size_t step, const Array& values) {
    std::vector<size_t> start(values.rank);
    start[0] = step;
    const std::vector<size_t> count(values.shape, values.shape + values.rank);
    int id = 0;
    check(nc_inq_varid(file_, values.name, &id));
    if (step == 1) check(nc_set_var_chunk_cache(file_, id, 0, 1, 1));
    check(nc_put_vara(file_, id, start.data(), count.data(), values.data));
  }
  void close() { check(nc_close(std::exchange(file_, -1))); }

 private:
  void check(int status) const {
    if (status != NC_NOERR) throw Error(fmt::format("{}: {}", path_, nc_strerror(status)));
  }

  HostLock lock_{"netcdf"};
  std::string path_;
  int file_ = -1;
};

class WriteLayers : public Step {
 public:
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
    const auto map = record.get<float>(kField, {"time", "latitude", "longitude"});
    const auto time = record.get<double>("time", {"time"});
    if (time.size() != 1 || !record.has("time_bounds"))
      throw BadInput("it is not a single month from forward");
    const std::string layer = record.text("layer");
    if (!series_.contains(layer)) series_.emplace(layer, Series{record.clone()});
    Series& series = series_.at(layer);
    if (static_cast<size_t>(series.header.variable(kField).count) != map.size() ||
        (!series.months.empty() && month_of(time[0]) <= series.months.back())) {
      throw BadInput("it does not follow the months before it on the same grid");
    }
    if (!series.maps || std::fwrite(map.data(), map.size_bytes(), 1, series.maps.get()) != 1) {
      throw Error(fmt::format("cannot write a temporary file: {}", std::strerror(errno)));
    }
    series.months.push_back(month_of(time[0]));
  }

  void finish() override {
    const std::string output = context().output();
    if (output.empty() || (output.ends_with(".nc") && series_.size() > 1)) {
      throw UsageError("give a folder for the layers with -o");
    }
    for (auto& [layer, series] : series_) {
      write(context().stage_file(output.ends_with(".nc") ? output
                                                         : fmt::format("{}/{}.nc", output, layer)),
            series);
    }
  }

 private:
  static void write(const std::string& path, Series& series) {
    for (const char* name : {"mwcdr_file_name", "mwcdr_input"})
      series.header.remove_attribute(name);
    series.header.set_text("Conventions", "CF-1.8");
    series.header.set_number("mwcdr_format_version", int32_t{1});
    write_netcdf(path, series.header);
    const Array map = series.header.variable(kField);
    std::rewind(series.maps.get());
    Appender file(path);
    for (size_t step = 0; step < series.months.size(); ++step) {
      if (std::fread(map.data, map.byte_count(), 1, series.maps.get()) != 1) {
        throw Error("cannot read back a temporary file");
      }
      if (step == 0) continue;
      Dataset month;
      add_month_coordinate(month, {series.months[step]});
      for (const Array& values : {month.variable("time"), month.variable("time_bounds"), map}) {
        file.put(step, values);
      }
    }
    file.close();
  }

  std::map<std::string, Series> series_;
};

}  // namespace

const mwcdr_step* write_layers_step() { return describe<WriteLayers>(); }

}  // namespace mwcdr::forward
