#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/maps.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

constexpr float kLeastKelvin = 100;  // a value above this is a temperature, and not an anomaly
constexpr size_t kMostValues = size_t{1} << 29;

// Sorts an axis, and returns where each of its values was.
std::vector<size_t> sort_axis(std::vector<double>& axis, const char* name, double limit) {
  const auto is_bad = [&](double value) { return !(std::abs(value) <= limit); };
  if (axis.empty() || std::any_of(axis.begin(), axis.end(), is_bad)) {
    throw BadInput(fmt::format("a {} is missing or impossible", name));
  }
  std::map<double, size_t> places;
  for (size_t i = 0; i < axis.size(); ++i) places.emplace(axis[i], i);
  axis.clear();
  std::vector<size_t> order;
  for (const auto& [value, place] : places) {
    axis.push_back(value);
    order.push_back(place);
  }
  return order;
}

std::vector<int> months_of(const Dataset& dataset) {
  std::vector<int> months;
  for (const double time : dataset.variable("time").numbers()) {
    if (!is_valid_time(time)) throw BadInput("a time is missing or impossible");
    months.push_back(month_of(time));
  }
  if (months.empty()) throw BadInput("holds no month");
  std::vector<int> sorted = months;
  std::sort(sorted.begin(), sorted.end());
  const auto twice = std::adjacent_find(sorted.begin(), sorted.end());
  if (twice == sorted.end()) return months;
  throw BadInput(format_month(*twice) + " has several time steps, and must have one");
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
  const auto stored =
      dataset.get<float>("brightness_temperature", {"time", "latitude", "longitude"});
  Axes axes{dataset.variable("latitude").numbers(), dataset.variable("longitude").numbers()};
  const size_t width = axes.longitude.size();
  const size_t cells = axes.cells();
  for (double& longitude : axes.longitude) longitude -= 360 * std::floor(longitude / 360);
  const std::vector<size_t> rows = sort_axis(axes.latitude, "latitude", 90);
  const std::vector<size_t> columns = sort_axis(axes.longitude, "longitude", 360);
  const std::vector<int> months = months_of(dataset);
  if (stored.size() != months.size() * cells) throw BadInput("its axes do not match its maps");
  const auto [first, last] = std::minmax_element(months.begin(), months.end());
  Maps maps = blank(axes, {*first, *last});
  for (size_t i = 0; i < months.size(); ++i) {
    auto to = maps.at(months[i]).begin();
    for (const size_t row : rows) {
      for (const size_t column : columns) {
        const float value = stored[i * cells + row * width + column];
        *to++ = std::abs(value) < 99 || (value > kLeastKelvin && value < 400) ? value : kMissing;
      }
    }
  }
  if (maps.is_absolute()) {  // then a zero is a fill value too
    for (float& value : maps.values) value = value > kLeastKelvin ? value : kMissing;
  }
  return maps;
}

bool Maps::is_absolute() const {
  return std::any_of(values.begin(), values.end(),
                     [](float value) { return value > kLeastKelvin; });
}

Series Maps::presence() const {
  Series series{first};
  for (int month = first; month <= span().last; ++month) {
    const std::span<const float> map = at(month);
    const bool none = std::all_of(map.begin(), map.end(), [](float v) { return std::isnan(v); });
    series.values.push_back(none ? kMissing : 0);
  }
  return series;
}

Maps Maps::during(Months months) const {
  Maps part = blank(axes, months);
  const Months common = months.within(span());
  for (int month = common.first; month <= common.last; ++month) {
    std::copy_n(at(month).begin(), axes.cells(), part.at(month).begin());
  }
  return part;
}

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

void make_anomalies(Maps& maps, Months base) {
  const size_t cells = maps.axes.cells();
  const int last = maps.span().last;
  for (int start = maps.first; start < maps.first + 12; ++start) {
    std::vector<double> sums(cells), counts(cells);
    for (int month = start; month <= last; month += 12) {
      const std::span<float> map = maps.at(month);
      for (size_t cell = 0; cell < cells && base.holds(month); ++cell) {
        if (std::isnan(map[cell])) continue;
        sums[cell] += map[cell];
        counts[cell] += 1;
      }
    }
    for (size_t cell = 0; cell < cells; ++cell) sums[cell] /= counts[cell];
    for (int month = start; month <= last; month += 12) {
      const std::span<float> map = maps.at(month);
      for (size_t cell = 0; cell < cells; ++cell)
        map[cell] = static_cast<float>(map[cell] - sums[cell]);
    }
  }
}

TrendMap fit_trend_map(const Maps& maps) {
  Series series = maps.presence();
  const int months = series.count();
  const size_t cells = maps.axes.cells();
  TrendMap map{std::vector<float>(cells, kMissing), std::vector<float>(cells, kMissing)};
  for (size_t cell = 0; cell < cells; ++cell) {
    for (size_t i = 0; i < series.values.size(); ++i)
      series.values[i] = maps.values[i * cells + cell];
    const Trend trend = fit_trend(series);
    if (10 * trend.count < 7 * months) continue;
    map.slope[cell] = static_cast<float>(trend.slope);
    map.error_ar1[cell] = static_cast<float>(trend.error_ar1);
  }
  return map;
}

}  // namespace mwcdr
