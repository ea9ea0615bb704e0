#include "output.hpp"

#include <fmt/core.h>

#include <cctype>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

namespace mwcdr::merge {
namespace {

// Layers and families are named by the grids, which must not steer where a file goes.
std::string file_safe(std::string name) {
  for (char& letter : name) {
    if (std::isalnum(static_cast<unsigned char>(letter)) == 0 && letter != '.') letter = '-';
  }
  return name;
}

// `kind` and `months` are safe, or are patterns.
std::string name_like(const Product& product, const std::string& kind, const std::string& months) {
  return fmt::format("uat4_tb_{}_{}_ch{}_{}.nc", file_safe(product.request.rules.version), kind,
                     file_safe(product.request.layer), months);
}

std::string product_name(const Product& product, const std::string& kind, MonthSpan months) {
  return name_like(product, file_safe(kind),
                   format_month(months.first, "") + "_" + format_month(months.last, ""));
}

// All that any merge of this layer by this method writes.
std::string earlier_products(const Product& product) {
  const std::string months = fmt::format("{0}{0}_{0}{0}", "[0-9][0-9][0-9]");
  Names patterns = {"ensemble/" + name_like(product, "r[0-9][0-9][0-9]", months)};
  for (const char* kind : {"avrg", "anom", "parameters", "*-only"}) {
    patterns.push_back(name_like(product, kind, months));
  }
  return join(patterns, "\n");
}

Dataset new_product(const Product& product, const std::string& content, const std::string& kind,
                    const std::string& title, MonthSpan months) {
  const Request& request = product.request;
  Dataset dataset(content);
  dataset.set_file_name(product_name(product, kind, months));
  dataset.set_text("title", request.layer + " " + title);
  dataset.set_text("source", "mwcdr " MWCDR_VERSION ". Not a product of Remote Sensing Systems");
  dataset.set_text("layer", request.layer);
  dataset.set_text("method", request.rules.method);
  if (!request.rules.rerun.name.empty()) dataset.set_text("rerun", request.rules.rerun.name);
  for (const auto& [name, text] : product.notes) dataset.set_text(name, text);
  std::vector<int> numbers(months.last - months.first + 1);
  std::iota(numbers.begin(), numbers.end(), months.first);
  add_month_coordinate(dataset, numbers);
  add_cell_coordinates(dataset);
  return dataset;
}

std::span<float> add_maps(Dataset& dataset, const Series& series, MonthSpan months,
                          const std::string& long_name) {
  const std::span<float> maps = dataset.add<float>(
      "brightness_temperature", {"time", "latitude", "longitude"}, "K", long_name);
  std::copy_n(series[months.first].data(), maps.size(), maps.begin());
  return maps;
}

std::span<float> add_temperatures(Dataset& dataset, const Series& series, MonthSpan months) {
  const std::span<float> maps = add_maps(dataset, series, months, "layer brightness temperature");
  dataset.set_text("standard_name", "brightness_temperature", "brightness_temperature");
  return maps;
}

std::string base_text(const Merged& merged) {
  return format_month(merged.base.first) + " to " + format_month(merged.base.last);
}

void add_joins(Dataset& dataset, const Merged& merged) {
  dataset.add_texts("harmonic_name", "harmonic", {"constant", "sin 1", "cos 1", "sin 2", "cos 2"});
  const Names axes{"family", "harmonic", "latitude", "longitude"};
  const auto terms = dataset.add<float>("join_offset", axes, "K", "added to the family to join it");
  const auto errors = dataset.add<float>("join_offset_error", axes, "K", "standard error");
  for (size_t i = 0; i < merged.joins.size() * kJoinTerms; ++i) {
    const Join& join = merged.joins[i / kJoinTerms];
    std::copy_n(join.terms[i % kJoinTerms].begin(), kCells, &terms[(kJoinTerms + i) * kCells]);
    std::copy_n(join.errors[i % kJoinTerms].begin(), kCells, &errors[(kJoinTerms + i) * kCells]);
  }
}

// CDO passes over variables so marked, which it could not place on a grid.
void hide_from_cdo(Dataset& dataset, size_t first_variable) {
  Names names;
  for (const Array& variable : dataset.variables()) names.emplace_back(variable.name);
  for (size_t i = first_variable; i < names.size(); ++i)
    dataset.set_text("cdi", "ignore", names[i]);
}

}  // namespace

Dataset record_dataset(const Product& product) {
  const Merged& merged = product.merged;
  const MonthSpan months = merged.record.months();
  Dataset dataset = new_product(product, "record", "avrg", "merged record", months);
  dataset.set_text("mwcdr_supersedes", earlier_products(product));
  add_temperatures(dataset, merged.record, months);
  dataset.set_text("base_period", base_text(merged));
  const size_t plain = dataset.variables().size();
  describe_fit(dataset, product);
  hide_from_cdo(dataset, plain);
  return dataset;
}

Dataset anomaly_dataset(const Product& product) {
  const Merged& merged = product.merged;
  const MonthSpan months = merged.record.months();
  Dataset dataset = new_product(product, "anomalies", "anom", "anomalies", months);
  add_maps(dataset, anomalies(merged.record, merged.base), months,
           "brightness temperature anomaly");
  dataset.set_text("base_period", base_text(merged));
  return dataset;
}

Dataset family_dataset(const Product& product, size_t family) {
  const Series& series = product.merged.families[family];
  const std::string& name = product.merged.all.families[family];
  MonthSpan months = series.months();
  while (months.first < months.last && !series.has(months.first)) ++months.first;
  while (months.first < months.last && !series.has(months.last)) --months.last;
  Dataset dataset = new_product(product, "family_record", name + "-only",
                                "record of " + name + " alone, before the join", months);
  dataset.set_text("instrument", name);
  add_temperatures(dataset, series, months);
  return dataset;
}

Dataset parameter_dataset(const Product& product) {
  const Merged& merged = product.merged;
  Dataset dataset = new_product(product, "merge_parameters", "parameters", "merge parameters",
                                merged.record.months());
  const auto land = dataset.add<float>("land_fraction", {"latitude", "longitude"}, "1",
                                       "land fraction by which ocean and land values are blended");
  std::copy(merged.all.land.begin(), merged.all.land.end(), land.begin());
  const size_t plain = dataset.variables().size();
  describe_fit(dataset, product);
  if (!merged.joins.empty()) add_joins(dataset, merged);
  hide_from_cdo(dataset, plain);
  return dataset;
}

Dataset realisation_dataset(const Product& product, size_t member) {
  const Merged& merged = product.merged;
  const MonthSpan months = merged.record.months();
  const std::string number = fmt::format("{:03}", member + 1);
  Dataset dataset =
      new_product(product, "realisation", "r" + number, "realisation " + number, months);
  dataset.set_file_name("ensemble/" + product_name(product, "r" + number, months));
  dataset.set_number("realisation", static_cast<int32_t>(member + 1));
  const std::span<float> maps = add_temperatures(dataset, merged.record, months);
  for (int month = months.first; month <= months.last; ++month) {
    Zonal error;
    std::copy_n(merged.uncertainty.members[member][month].begin(), kSlots, error.begin());
    add_blended(maps.subspan((month - months.first) * kCells, kCells), error, -1, merged.all.land);
  }
  return dataset;
}

}  // namespace mwcdr::merge
