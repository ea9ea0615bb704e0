// A writer to copy: a record as CSV, with a row for each month and cell. See docs/writers.md.
#include <fmt/core.h>

#include <cmath>
#include <fstream>
#include <mwcdr/calendar.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/typed_rows.hpp>

namespace {

void write_rows(const mwcdr::Dataset& record, std::ostream& file) {
  const auto values =
      record.get<float>("brightness_temperature", {"time", "latitude", "longitude"});
  const auto times = record.get<double>("time", {"time"});
  const auto latitudes = record.get<double>("latitude", {"latitude"});
  const auto longitudes = record.get<double>("longitude", {"longitude"});
  // These come from an input. csv_text keeps a spreadsheet from taking one for a formula.
  const std::string layer = mwcdr::csv_text(record.text("layer"));
  const std::string units = mwcdr::csv_text(record.text("units", "brightness_temperature"));

  file << "layer,month,latitude,longitude,brightness_temperature,units\n";
  auto value = values.begin();
  for (const double time : times) {
    if (!mwcdr::is_valid_time(time)) throw mwcdr::BadInput("a time is missing or impossible");
    const std::string month = mwcdr::format_month(mwcdr::month_of(time));
    for (const double latitude : latitudes) {
      for (const double longitude : longitudes) {
        // {} gives the fewest digits that read back as the same number.
        const std::string cell = std::isnan(*value) ? "" : fmt::format("{}", *value);
        file << fmt::format("{},{},{},{},{},{}\n", layer, month, latitude, longitude, cell, units);
        ++value;
      }
    }
  }
}

class WriteCsv : public mwcdr::Step {
 public:
  using Step::Step;
  static constexpr const char* kEndings = ".csv";
  static mwcdr::StepInfo info() {
    return {.name = "write-csv",
            .summary = "Writes a record as CSV, with a row for each month and cell",
            .kind = MWCDR_KIND_SINK,
            .accepts = "record"};
  }

  void push(mwcdr::Dataset record) override {
    const std::string path = mwcdr::output_path(context());
    std::ofstream file(context().stage_file(path));
    write_rows(record, file);
    file.close();
    if (!file) throw mwcdr::Error("cannot write " + path);
    context().emit(std::move(record));
  }
};

}  // namespace

MWCDR_PLUGIN("csv", "1.0", mwcdr::describe_sink<WriteCsv, MWCDR_WRITER>())
