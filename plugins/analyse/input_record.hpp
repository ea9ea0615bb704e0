// What trend and compare work on: one layer's maps, or the columns of a table.
#pragma once

#include <mwcdr/map_series.hpp>

namespace mwcdr::analyse {

struct Column {
  std::string name;
  Series series;
};

struct InputRecord {
  std::string name;
  std::string layer;
  std::string content;
  std::string series_of_files;  // files that share it, and a layer, are pieces of one record
  double argument = 0;          // its place on the command line
  MapSeries maps{};
  std::vector<Column> columns{};                    // for a table, which has no maps
  std::map<std::string, std::string> provenance{};  // the attributes that tell how it was made

  bool has_maps() const { return columns.empty(); }
};

bool is_absolute(const Series& series);
// Of a dataset of the kind "series".
std::vector<Column> all_columns(const Dataset& dataset);

// Adds a dataset, keeping the order of the command line. It heeds the step's options `column` and
// `layer`, and passes over a dataset that has neither that layer nor a part of it.
void add_record(const Context& context, const Dataset& dataset, MapCollector& collector,
                std::vector<InputRecord>& records);
// If the option `layer` names a blend, such as TTT, replaces each set of its parts by their sum.
void blend_layers(const Context& context, std::vector<InputRecord>& records);

}  // namespace mwcdr::analyse
