// The axes of maps, maps in memory, and the labels of a record.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/cells.hpp>
#include <mwcdr/map_series.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

constexpr size_t kMostValues = size_t{1} << 29;

// Holds as long as the maps.
MapSeries view_of(const Maps& maps) {
  return {maps.axes, maps.span(), [&maps](int month, size_t first_row, std::span<float> rows) {
            std::copy_n(&maps.at(month)[first_row * maps.axes.longitude.size()], rows.size(),
                        rows.begin());
          }};
}

}  // namespace

Axes Axes::standard() {
  Axes axes;
  for (int row = 0; row < kRows; ++row) axes.latitude.push_back(row_latitude(row));
  for (int column = 0; column < kColumns; ++column)
    axes.longitude.push_back(column_longitude(column));
  return axes;
}

double Axes::latitude_edge(size_t index) const {
  if (!latitude_edges.empty()) return latitude_edges[index];
  const size_t rows = latitude.size();
  if (rows == 1) return latitude[0] + (index == 0 ? -0.5 : 0.5) * kCellDegrees;
  if (index == 0) return std::max(-90.0, 1.5 * latitude[0] - 0.5 * latitude[1]);
  if (index == rows) return std::min(90.0, 1.5 * latitude[rows - 1] - 0.5 * latitude[rows - 2]);
  return (latitude[index - 1] + latitude[index]) / 2;
}

double Axes::cell_width() const {
  double width = 360;
  for (size_t i = 1; i < longitude.size(); ++i)
    width = std::min(width, longitude[i] - longitude[i - 1]);
  return width;
}

Maps Maps::blank(const Axes& axes, Months months) {
  const size_t count = axes.cells() * std::max(0, months.last - months.first + 1);
  if (count > kMostValues)
    throw BadInput("the maps of " + months.text() + " would take over 2 GiB");
  return {axes, months.first, std::vector<float>(count, kMissing)};
}

Maps Maps::read(const Dataset& dataset) {
  const std::optional<MapSeries> maps = MapCollector(true).add(dataset);
  if (!maps) throw BadInput("it is only a piece of a record");
  return maps->whole();
}

bool Maps::is_absolute() const {
  return std::any_of(values.begin(), values.end(),
                     [](float value) { return value > kLeastKelvin; });
}

Series Maps::presence() const { return view_of(*this).presence(); }

Maps Maps::during(Months months) const { return view_of(*this).during(months).whole(); }

std::string label_of(const Dataset& dataset) {
  const std::string name = dataset.input_name();
  return printable(decode_text(name.substr(name.rfind('/') + 1)));
}

std::string layer_of(const Dataset& dataset) {
  if (!dataset.text("layer").empty()) return upper(trim(dataset.text("layer")));
  // How RSS, NOAA STAR and UAH spell the layers in their files' names.
  static const std::map<std::string, std::string> spellings = {
      {"TLT", "TLT"}, {"LT", "TLT"}, {"TMT", "TMT"}, {"MT", "TMT"}, {"TTS", "TTS"}, {"TUT", "TTS"},
      {"TTP", "TTS"}, {"TP", "TTS"}, {"TLS", "TLS"}, {"LS", "TLS"}, {"TTT", "TTT"}};
  for (std::string word : split(upper(label_of(dataset)), "_-. ")) {
    if (word.starts_with("CH")) word.erase(0, 2);
    if (word.ends_with("MONAMG")) word.resize(word.size() - 6);
    if (spellings.contains(word)) return spellings.at(word);
  }
  return {};
}

void make_anomalies(Maps& maps, Months base) { maps = anomalies(view_of(maps), base).whole(); }

TrendMap fit_trend_map(const Maps& maps) { return fit_trend_map(view_of(maps)); }

ZonalSums::ZonalSums(const Maps& maps, std::span<const char> cells)
    : ZonalSums(view_of(maps), cells) {}

MapSeries MapSeries::of(Maps maps) {
  const auto kept = std::make_shared<const Maps>(std::move(maps));
  MapSeries series = view_of(*kept);
  series.reader = [kept, reader = series.reader](int month, size_t first_row,
                                                 std::span<float> rows) {
    reader(month, first_row, rows);
  };
  series.is_absolute = kept->is_absolute();
  return series;
}

}  // namespace mwcdr
