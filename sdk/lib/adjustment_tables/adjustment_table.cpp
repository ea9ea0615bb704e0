// Finds, reads and checks an instrument's angle or diurnal table, and lays one out for writing.
#include <fmt/core.h>
#include <libdeflate.h>
#include <sys/stat.h>

#include <cmath>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

namespace mwcdr {
namespace {

std::vector<int32_t> whole_numbers(const NetcdfFile& file, const std::string& name, int limit) {
  std::vector<int32_t> numbers;
  for (const float value : file.floats(name)) {
    if (!(value >= 0 && value < static_cast<float>(limit))) {
      throw BadInput(fmt::format("{} holds {}, which is not from 0 to {}", name, value, limit - 1));
    }
    numbers.push_back(static_cast<int32_t>(value));
  }
  return numbers;
}

void check_shape(const NetcdfFile& file, const std::string& name,
                 const std::vector<size_t>& shape) {
  const auto spelt = [](const std::vector<size_t>& lengths) {
    std::string text;
    for (const size_t length : lengths)
      text += fmt::format("{}{}", text.empty() ? "" : " x ", length);
    return text;
  };
  if (file.shape(name) == shape) return;
  throw BadInput(fmt::format("{} has the wrong size: {}, where {} is needed", name,
                             spelt(file.shape(name)), spelt(shape)));
}

bool is_of_type(const std::string& path, mode_t type) {
  struct stat facts {};
  return stat(path.c_str(), &facts) == 0 && (facts.st_mode & S_IFMT) == type;
}

std::string table_path(const Context& context, const TableKind& kind, const std::string& instrument,
                       const std::string& users_path) {
  std::string name = fmt::format("{}/{}.nc", kind.name, instrument);
  if (users_path.empty()) {
    if (context.has_data(name)) return name;
    throw Error(fmt::format("no plugin folder holds {}; mwcdr tables --instrument {} makes it",
                            name, instrument));
  }
  if (!is_of_type(users_path, S_IFDIR)) return users_path;
  for (const std::string& path :
       {fmt::format("{}/{}", users_path, name), fmt::format("{}/{}.nc", users_path, instrument)}) {
    if (is_of_type(path, S_IFREG)) return path;
  }
  throw Error(fmt::format("{} holds neither {} nor {}.nc", users_path, name, instrument));
}

// A variable of the file, and where each of its terms lies among those of a zone in memory.
struct StoredTerms {
  const char* variable;
  const char* formula;
  std::vector<size_t> places;
};

std::vector<StoredTerms> stored_terms(const TableKind& kind) {
  std::vector<size_t> places(std::min(kind.terms, kShortDiurnalTable.terms));
  std::iota(places.begin(), places.end(), 0);
  if (places.size() == kind.terms) return {{"coefficient", kind.formula, places}};
  const size_t waves = places.size() / 2;
  for (size_t& place : std::span(places).subspan(waves)) place += waves;
  std::vector<size_t> higher = places;
  for (size_t& place : higher) place += waves;
  static_assert(kDiurnalTable.terms == 2 * kShortDiurnalTable.terms);
  return {{"coefficient", kind.formula, places},
          {"higher_coefficient", "as coefficient, with 4x, 5x and 6x; added to it", higher}};
}

// Higher harmonics that the file lacks are zero.
void read_terms(const NetcdfFile& file, AdjustmentTable& table) {
  std::ranges::fill(table.values, 0);
  const std::vector<StoredTerms> variables = stored_terms(table.kind);
  for (const auto& [variable, formula, places] : variables) {
    if (variable != variables.front().variable && !file.has(variable)) continue;
    check_shape(file, variable, {table.channels.size(), 12, table.zones, places.size()});
    const std::vector<float> stored = file.floats(variable);
    for (size_t i = 0; i < stored.size(); ++i) {
      table.values[i / places.size() * table.kind.terms + places[i % places.size()]] = stored[i];
    }
  }
}

std::string checksum_of(const AdjustmentTable& table) {
  uint32_t crc = 0;
  for (const auto bytes :
       {std::as_bytes(std::span(table.channels)), std::as_bytes(std::span(table.zone_of_cell)),
        std::as_bytes(std::span(table.values))})
    crc = libdeflate_crc32(crc, bytes.data(), bytes.size());
  return fmt::format("crc32={:08x}", crc);
}

// One instance for each kind, because the context keeps a cache for each place that calls it.
template <const TableKind& kKind>
const AdjustmentTable& cached_table(const Context& context, const std::string& name) {
  return context.table(name,
                       [](const std::string& path) { return AdjustmentTable::read(path, kKind); });
}

const AdjustmentTable& cached_table(const Context& context, const TableKind& kind,
                                    const std::string& name) {
  if (kind.terms == kAngleTable.terms) return cached_table<kAngleTable>(context, name);
  if (kind.terms == kDiurnalTable.terms) return cached_table<kDiurnalTable>(context, name);
  return cached_table<kShortDiurnalTable>(context, name);
}

}  // namespace

AdjustmentTable::AdjustmentTable(const TableKind& table_kind, std::string instrument_name,
                                 std::vector<int32_t> channel_numbers,
                                 std::vector<int32_t> zone_map)
    : kind(table_kind),
      instrument(std::move(instrument_name)),
      channels(std::move(channel_numbers)),
      zone_of_cell(std::move(zone_map)) {
  if (zone_of_cell.empty()) {
    zone_of_cell.resize(kCells);
    std::iota(zone_of_cell.begin(), zone_of_cell.end(), 0);
  }
  zones = *std::max_element(zone_of_cell.begin(), zone_of_cell.end()) + 1;
  values.assign(offset(channels.size(), 0, 0), kMissing);
}

AdjustmentTable AdjustmentTable::read(const std::string& path, const TableKind& kind) {
  const NetcdfFile file(path);
  if (file.text("table") != kind.name) {
    throw BadInput(fmt::format(
        "its attribute \"table\" is not \"{}\"; mwcdr tables makes such files", kind.name));
  }
  check_shape(file, "zone_of_cell", {kRows, kColumns});
  AdjustmentTable table(kind, file.text("instrument"), whole_numbers(file, "channel", 10000),
                        whole_numbers(file, "zone_of_cell", kCells));
  read_terms(file, table);
  table.origin = file.text("origin");
  table.path = path;
  table.checksum = checksum_of(table);
  for (size_t channel = 0; channel < table.channels.size(); ++channel) {
    for (int month = 0; month < 12; ++month) {
      const float* first = table.at(channel, month, 0).data();
      if (table.has_month(channel, month) &&
          !std::all_of(first, first + table.zones * kind.terms,
                       [](float value) { return std::isfinite(value); })) {
        throw BadInput(fmt::format("channel {} has missing values in month {}",
                                   table.channels[channel], month + 1));
      }
    }
  }
  return table;
}

Dataset AdjustmentTable::to_dataset() const {
  Dataset file("table");
  file.set_file_name(fmt::format("{}/{}.nc", kind.name, instrument));
  file.set_text("table", kind.name);
  file.set_text("instrument", instrument);
  file.set_text("origin", origin);
  add_cell_coordinates(file);
  file.set_dimension("channel", channels.size());
  file.set_dimension("month", 12);
  file.set_dimension("zone", zones);
  std::copy(channels.begin(), channels.end(),
            file.add<int32_t>("channel", {"channel"}, "1", "channel number").begin());
  const auto months = file.add<int32_t>("month", {"month"}, "1", "month of the year");
  std::iota(months.begin(), months.end(), 1);
  std::copy(
      zone_of_cell.begin(), zone_of_cell.end(),
      file.add<int32_t>("zone_of_cell", {"latitude", "longitude"}, "1", "zone, from 0").begin());
  for (const auto& [variable, formula, places] : stored_terms(kind)) {
    file.set_dimension("term", places.size());
    const auto stored =
        file.add<float>(variable, {"channel", "month", "zone", "term"}, "K", formula);
    for (size_t i = 0; i < stored.size(); ++i) {
      const float value = values[i / places.size() * kind.terms + places[i % places.size()]];
      stored[i] = std::round(value * 4096) / 4096;  // to 0.25 mK, which halves the file
    }
  }
  return file;
}

bool AdjustmentTable::has_month(size_t channel, int month) const {
  return !std::isnan(values[offset(channel, month, 0)]);
}

size_t AdjustmentTable::index_of(int channel_number, int month) const {
  const size_t index =
      std::find(channels.begin(), channels.end(), channel_number) - channels.begin();
  if (index == channels.size())
    throw Error(fmt::format("{} has no channel {}", path, channel_number));
  if (!has_month(index, month)) {
    throw Error(fmt::format("{} has no values for month {} of channel {}", path, month + 1,
                            channel_number));
  }
  return index;
}

const AdjustmentTable& find_table(const Context& context, const TableKind& kind,
                                  const std::string& instrument, const std::string& users_path) {
  const std::string name = table_path(context, kind, upper(instrument), users_path);
  const AdjustmentTable& table = cached_table(context, kind, name);
  if (!same_name(table.instrument, instrument)) {
    throw Error(fmt::format("{} is a table for {}, not for {}; give a folder that has one for each",
                            table.path, table.instrument, instrument));
  }
  return table;
}

std::vector<int32_t> layer_channels(const Context& context, const std::string& instrument,
                                    const std::string& definitions) {
  std::vector<int32_t> channels;
  for (const Layer& layer : find_layers(context, instrument, Method{}, definitions)) {
    for (const WeightedChannel& channel : layer.channels()) channels.push_back(channel.number);
  }
  std::sort(channels.begin(), channels.end());
  channels.erase(std::unique(channels.begin(), channels.end()), channels.end());
  return channels;
}

}  // namespace mwcdr
