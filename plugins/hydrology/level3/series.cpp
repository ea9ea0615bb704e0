// Tabulates each satellite's tropical means and their differences from the reference's.
#include "level3/series.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/typed_rows.hpp>

namespace mwcdr::hydrology {
namespace {

std::string cell_text(double value) {
  return std::isnan(value) ? "" : fmt::format("{:.5f}", value);
}

}  // namespace

void TropicalSeries::add(Product product, const std::string& platform, double start, double mean) {
  if (!std::isnan(mean)) means_[{product, platform}][start] = mean;
}

double TropicalSeries::difference(Product product, double start, double mean) const {
  const auto series = means_.find({product, reference_});
  return series != means_.end() && series->second.contains(start) ? mean - series->second.at(start)
                                                                  : NAN;
}

std::string TropicalSeries::as_csv() const {
  std::string text = "product,units,platform,start,mean,reference,difference\n";
  for (const auto& [key, series] : means_) {
    const ProductInfo& info = kProducts[key.first];
    for (const auto& [start, mean] : series) {
      text += fmt::format("{},{},{},{},{},{},{}\n", info.name, info.units, csv_text(key.second),
                          format_time(start).substr(0, 10), cell_text(mean), csv_text(reference_),
                          cell_text(difference(key.first, start, mean)));
    }
  }
  return text;
}

std::string TropicalSeries::precision() const {
  std::string rows;
  for (const auto& [key, series] : means_) {
    double count = 0;
    double total = 0;
    double squares = 0;
    for (const auto& [start, mean] : series) {
      const double gap = difference(key.first, start, mean);
      if (std::isnan(gap) || key.second == reference_) continue;
      count += 1;
      total += gap;
      squares += gap * gap;
    }
    if (count == 0) continue;
    const double spread =
        count > 1 ? std::sqrt(std::max(squares - total * total / count, 0.0) / (count - 1)) : NAN;
    rows +=
        fmt::format("{:<8} {:<10} {:>7} {:>10} {:>10}  {}\n", kProducts[key.first].name, key.second,
                    count, cell_text(total / count), cell_text(spread), kProducts[key.first].units);
  }
  if (rows.empty()) return {};
  return fmt::format(
      "Tropical means minus those of {}\nproduct  platform   periods       mean        std\n{}",
      reference_, rows);
}

}  // namespace mwcdr::hydrology
