// Gathers the inputs of trend and compare: picks columns, joins yearly files, and blends layers.
#include "input_record.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::analyse {
namespace {

// By name, by a part of just one name, or by number from 1.
std::optional<size_t> find_column(const Names& names, const std::string& wanted) {
  std::vector<size_t> partial;
  for (size_t i = 0; i < names.size(); ++i) {
    if (same_name(names[i], wanted)) return i;
    if (lower(names[i]).find(lower(wanted)) != std::string::npos) partial.push_back(i);
  }
  const double number = parse_number(wanted).value_or(0);
  if (number >= 1 && number <= static_cast<double>(names.size()))
    return static_cast<size_t>(number) - 1;
  return partial.size() == 1 ? std::optional(partial[0]) : std::nullopt;
}

// Among temperatures, a zero is a fill value.
void blank_zero_kelvin(Series& series) {
  const auto is_low = [](double value) { return value != 0 && value < kLeastKelvin; };
  if (std::any_of(series.values.begin(), series.values.end(), is_low) || !is_absolute(series))
    return;
  std::replace(series.values.begin(), series.values.end(), 0.0, double{kMissing});
}

// The option `column` lists alternatives, so that two tables with different titles can be compared.
std::vector<Column> columns_of(const Context& context, const Dataset& dataset) {
  const std::string wanted = context.text("column");
  const Names names = dataset.texts("column_name");
  const std::vector<Column> all = all_columns(dataset);
  std::vector<Column> columns;
  const auto counts_rows = dataset.get_optional<int8_t>("counts_rows", {"column"});
  for (size_t i = 0; i < names.size() && wanted.empty(); ++i) {
    if (counts_rows.empty() || counts_rows[i] == 0) {
      columns.push_back(all[i]);
    } else {
      context.note(fmt::format("{}: the column \"{}\" counts the rows, so it is left out",
                               label_of(dataset), names[i]));
    }
  }
  for (const std::string& name : split(wanted, ",")) {
    if (const std::optional<size_t> index = find_column(names, name)) {
      columns.push_back(all[*index]);
    } else if (name != wanted) {
      context.note(fmt::format("{} has no column \"{}\"", label_of(dataset), name));
    }
  }
  if (!columns.empty()) return columns;
  throw UsageError(
      fmt::format("{} has no column \"{}\", only {}", label_of(dataset), wanted, join(names)));
}

// The layers that make up a blend, with their weights; none if the name is not one.
std::map<std::string, double> parts_of(const Context& context, const std::string& blend) {
  const Table& table = context.table("analysis/blends.csv", Table::read);
  std::map<std::string, double> parts;
  for (size_t row = 0; row < table.rows(); ++row) {
    if (same_name(table.text(row, "blend"), blend))
      parts[table.text(row, "layer")] = table.number(row, "weight");
  }
  return parts;
}

bool laid_out_alike(const MapSeries& first, const MapSeries& second) {
  return first.axes == second.axes && first.period == second.period &&
         first.units == second.units && first.is_absolute == second.is_absolute;
}

// False, with nothing changed, if the two are not pieces of one record.
bool append_piece(InputRecord& whole, const InputRecord& piece) {
  if (piece.series_of_files.empty() || piece.series_of_files != whole.series_of_files ||
      piece.layer != whole.layer || !laid_out_alike(piece.maps, whole.maps)) {
    return false;
  }
  if (whole.maps.during(piece.maps.span).presence().count() > 0) return false;
  whole.maps = joined(whole.maps, piece.maps);
  whole.name = fmt::format("{} {} maps", whole.series_of_files, whole.layer);
  return true;
}

// Before any weighting, after which temperatures may look like anomalies.
void check_alike(const InputRecord& first, const InputRecord& other) {
  const auto same_kind = [](const Column& a, const Column& b) {
    return is_absolute(a.series) == is_absolute(b.series);
  };
  if (!std::ranges::equal(first.columns, other.columns, same_kind) ||
      !laid_out_alike(first.maps, other.maps)) {
    throw Error(fmt::format("{} and {} are not laid out alike, and cannot be blended", first.name,
                            other.name));
  }
}

void add_weighted(InputRecord& sum, double weight, const InputRecord& part) {
  for (size_t i = 0; i < sum.columns.size(); ++i) {
    sum.columns[i].series = combined(sum.columns[i].series, weight, part.columns[i].series);
  }
  if (sum.has_maps()) sum.maps = combined(sum.maps, weight, part.maps);
}

}  // namespace

bool is_absolute(const Series& series) {
  return std::any_of(series.values.begin(), series.values.end(),
                     [](double value) { return value > kLeastKelvin; });
}

std::vector<Column> all_columns(const Dataset& dataset) {
  const Names names = dataset.texts("column_name");
  const auto values = dataset.get<double>("value", {"column", "time"});
  std::vector<int> months;
  for (const double time : dataset.get<double>("time", {"time"})) {
    if (!is_valid_time(time) || (!months.empty() && month_of(time) <= months.back())) {
      throw BadInput("the months of a series must rise");
    }
    months.push_back(month_of(time));
  }
  if (months.empty() || names.empty()) throw BadInput("holds no values");
  const bool annual = std::all_of(months.begin(), months.end(),
                                  [&](int month) { return (month - months[0]) % 12 == 0; });
  std::vector<Column> columns;
  for (size_t index = 0; index < names.size(); ++index) {
    Series series{annual ? months[0] / 12 * 12 : months[0], annual ? 12 : 1};
    series.values.assign((months.back() - months[0]) / series.step + 1, kMissing);
    for (size_t i = 0; i < months.size(); ++i) {
      series.values[(months[i] - months[0]) / series.step] = values[index * months.size() + i];
    }
    blank_zero_kelvin(series);
    columns.push_back({names[index], series});
  }
  return columns;
}

void add_record(const Context& context, const Dataset& dataset, MapCollector& collector,
                std::vector<InputRecord>& records) {
  const std::string wanted = upper(context.text("layer"));
  InputRecord record{label_of(dataset), layer_of(dataset), dataset.content(),
                     dataset.text("series_of_files"), dataset.number("mwcdr_argument")};
  if (record.layer.empty()) record.layer = wanted;
  if (!wanted.empty() && record.layer != wanted &&
      !parts_of(context, wanted).contains(record.layer))
    return;
  if (record.content == "series") {
    record.columns = columns_of(context, dataset);
  } else if (const std::optional<MapSeries> maps = collector.add(dataset)) {
    record.maps = *maps;
    if (!collector.remark().empty()) context.warn(record.name + ": " + collector.remark());
  } else {
    return;
  }
  for (const char* name : {"history", "mwcdr_steps", "mwcdr_inputs", "mwcdr_tables"})
    record.provenance[name] = dataset.text(name);
  for (InputRecord& whole : records) {
    if (append_piece(whole, record)) return;
  }
  // Of the files that merge writes into one folder, the record comes first.
  const auto place = [](const InputRecord& of) {
    return std::pair(of.argument, of.content != "record");
  };
  const auto later = std::find_if(records.begin(), records.end(), [&](const InputRecord& other) {
    return place(record) < place(other);
  });
  records.insert(later, std::move(record));
}

void blend_layers(const Context& context, std::vector<InputRecord>& records) {
  const std::string blend = upper(context.text("layer"));
  const std::map<std::string, double> parts = parts_of(context, blend);
  for (size_t i = 0; i < records.size(); ++i) {
    if (!parts.contains(records[i].layer)) continue;
    InputRecord sum = records[i];
    add_weighted(sum, parts.at(sum.layer) - 1, records[i]);
    for (const auto& [layer, weight] : parts) {
      if (layer == sum.layer) continue;
      size_t other = i + 1;
      while (other < records.size() &&
             (records[other].layer != layer || records[other].content != sum.content))
        ++other;
      if (other == records.size())
        throw UsageError(fmt::format("{} needs a {} to go with {}", blend, layer, sum.name));
      check_alike(records[i], records[other]);
      add_weighted(sum, weight, records[other]);
      sum.name += " + " + records[other].name;
      records.erase(records.begin() + other);
    }
    sum.layer = blend;
    records[i] = std::move(sum);
  }
  if (records.empty())
    throw Error(blend.empty() ? "no input could be used" : "no input has the layer " + blend);
}

}  // namespace mwcdr::analyse
