// What trend, compare and drift have found, and how it reaches the user.
#pragma once

#include <mwcdr/output.hpp>
#include <mwcdr/step.hpp>

#include "input_record.hpp"
#include "result_table.hpp"

namespace mwcdr::analyse {

// from, to, json and csv, after `own`.
std::vector<Option> table_options(std::vector<Option> own);
// Those, and what chooses the layer, base, regions, surfaces and columns, and what is shown.
std::vector<Option> series_options(std::vector<Option> own = {});
Names chosen_surfaces(const Context& context);
std::vector<Region> chosen_regions(const Context& context);
// Throws UsageError if either was given, since a table has none.
void refuse_regions(const Context& context, const std::string& table);
// Throws UsageError for a bad value of any of series_options.
void check_series_options(const Context& context);

// Prints the tables, and writes them if -o names a .json, .csv or .txt file. If it names a folder,
// they and `others` go there as CSV, with one JSON file.
void deliver(const Context& context, const std::vector<ResultTable>& tables,
             const std::vector<ResultTable>& others = {});

// Where a series comes from.
struct Origin {
  std::string input;
  std::string layer;
  std::string base{};           // "" for anomalies that were left as they came
  bool deseasonalised = false;  // here, so that a trend needs two years
  std::string units = "K";
};

// True if its anomalies were taken from too few months to leave a trend.
bool is_too_short(const Origin& origin, const Series& series);
// The files that -o may name for the tables alone.
inline constexpr const char* kTableEndings = ".csv .json .txt";
bool output_is_table(const Context& context);
bool output_is_folder(const Context& context);

class Results {
 public:
  explicit Results(Context context) : context_(context) {}

  void add_column(const Origin& origin, const Column& column);
  // Adds the series of the chosen regions and surfaces, and the trends by latitude.
  void add_regions(const Origin& origin, const MapSeries& anomalies);
  const Series& last_series() const { return entries_.back().series; }
  void deliver() const;

 private:
  struct Entry {
    Origin origin;
    std::string column;
    Region region;
    std::string surface;
    Series series;
  };

  // "K" or another unit if all share it, and else words that point to the column of units.
  std::string unit_text() const;
  std::string rate_text() const;
  ResultTable trend_table() const;
  ResultTable series_table() const;
  static std::string rss_layout(const Entry& entry);

  Context context_;
  std::vector<Entry> entries_;
  ResultTable latitudes_{
      "latitudes", "", {"input", "layer", "surface", "latitude", "trend", "stderr_ar1"}};
};

}  // namespace mwcdr::analyse
