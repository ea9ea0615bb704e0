// Names and lays out the record, its anomalies, families, parameters and realisations.
#include <fmt/core.h>

#include <cctype>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

#include "output/output.hpp"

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
std::string name_like(const Merged& merged, const std::string& kind, const std::string& months) {
  return fmt::format("uat4_tb_{}_{}_ch{}_{}.nc", file_safe(merged.request.rules.version), kind,
                     file_safe(merged.request.layer), months);
}

std::string product_name(const Merged& merged, const std::string& kind, Months months) {
  return name_like(merged, file_safe(kind),
                   format_month(months.first, "") + "_" + format_month(months.last, ""));
}

// All that any merge of this layer by this method writes.
std::string earlier_products(const Merged& merged) {
  const std::string months = fmt::format("{0}{0}_{0}{0}", "[0-9][0-9][0-9]");
  Names patterns = {"ensemble/" + name_like(merged, "r[0-9][0-9][0-9]", months)};
  for (const char* kind : {"avrg", "anom", "parameters", "*-only"}) {
    patterns.push_back(name_like(merged, kind, months));
  }
  return join(patterns, "\n");
}

Dataset new_product(const Merged& merged, const std::string& content, const std::string& kind,
                    const std::string& title, Months months) {
  const Request& request = merged.request;
  std::vector<int> numbers(months.last - months.first + 1);
  std::iota(numbers.begin(), numbers.end(), months.first);
  Dataset dataset = make_record_axes(content, request.layer, numbers);
  dataset.set_file_name(product_name(merged, kind, months));
  dataset.set_text("title", request.layer + " " + title);
  dataset.set_text("source", "mwcdr " MWCDR_VERSION ". Not a product of Remote Sensing Systems");
  dataset.set_text(names::kMethod, request.rules.method);
  if (!request.rules.rerun.name.empty()) dataset.set_text("rerun", request.rules.rerun.name);
  for (const auto& [name, text] : merged.notes) dataset.set_text(name, text);
  return dataset;
}

std::span<float> add_maps(Dataset& dataset, const MonthlyArrays& series, Months months,
                          const std::string& long_name) {
  const std::span<float> maps = Record::add_to(dataset, "K", long_name).values;
  std::copy_n(series[months.first].data(), maps.size(), maps.begin());
  return maps;
}

std::span<float> add_temperatures(Dataset& dataset, const MonthlyArrays& series, Months months) {
  const std::span<float> maps = add_maps(dataset, series, months, "layer brightness temperature");
  dataset.set_text("standard_name", "brightness_temperature", names::kBrightnessTemperature);
  return maps;
}

void add_joins(Dataset& dataset, const Merged& merged) {
  dataset.set_dimension("family", merged.constellation.families.size());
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

Dataset record_dataset(const Merged& merged) {
  const Months months = merged.record.months();
  Dataset dataset = new_product(merged, "record", "avrg", "merged record", months);
  dataset.set_text("mwcdr_supersedes", earlier_products(merged));
  add_temperatures(dataset, merged.record, months);
  dataset.set_text("base_period", merged.base.text());
  const size_t plain = dataset.variables().size();
  if (!merged.high_ground.empty()) {
    const auto flags =
        dataset.add<int8_t>("high_ground", {"latitude", "longitude"}, "1",
                            "1 over land above 1500 m, where the surface gives much of the signal");
    std::ranges::copy(merged.high_ground, flags.begin());
  }
  add_merge_parameters(dataset, describe_fit(merged));
  hide_from_cdo(dataset, plain);
  return dataset;
}

Dataset anomaly_dataset(const Merged& merged) {
  const Months months = merged.record.months();
  Dataset dataset = new_product(merged, "anomalies", "anom", "anomalies", months);
  add_maps(dataset, anomalies(merged.record, merged.base), months,
           "brightness temperature anomaly");
  dataset.set_text("base_period", merged.base.text());
  return dataset;
}

Dataset family_dataset(const Merged& merged, size_t family) {
  const MonthlyArrays& series = merged.families[family];
  const std::string& name = merged.constellation.families[family];
  Months months = series.months();
  while (months.first < months.last && !series.has(months.first)) ++months.first;
  while (months.first < months.last && !series.has(months.last)) --months.last;
  Dataset dataset = new_product(merged, "family_record", name + "-only",
                                "record of " + name + " alone, before the join", months);
  dataset.set_text("instrument", name);
  add_temperatures(dataset, series, months);
  return dataset;
}

Dataset parameter_dataset(const Merged& merged) {
  Dataset dataset = new_product(merged, "merge_parameters", "parameters", "merge parameters",
                                merged.record.months());
  const auto land = dataset.add<float>(names::kLandFraction, {"latitude", "longitude"}, "1",
                                       "land fraction by which ocean and land values are blended");
  std::copy(merged.constellation.land.begin(), merged.constellation.land.end(), land.begin());
  const size_t plain = dataset.variables().size();
  if (!merged.joins.empty()) add_joins(dataset, merged);
  add_merge_parameters(dataset, describe_fit(merged));
  hide_from_cdo(dataset, plain);
  return dataset;
}

Dataset realisation_dataset(const Merged& merged, size_t member) {
  const Months months = merged.record.months();
  const std::string number = fmt::format("{:03}", member + 1);
  Dataset dataset =
      new_product(merged, "realisation", "r" + number, "realisation " + number, months);
  dataset.set_file_name("ensemble/" + product_name(merged, "r" + number, months));
  dataset.set_number("realisation", static_cast<int32_t>(member + 1));
  const std::span<float> maps = add_temperatures(dataset, merged.record, months);
  for (int month = months.first; month <= months.last; ++month) {
    Zonal error;
    std::copy_n(merged.uncertainty.members[member][month].begin(), kSlots, error.begin());
    add_blended(maps.subspan((month - months.first) * kCells, kCells), error, -1,
                merged.constellation.land);
  }
  return dataset;
}

}  // namespace mwcdr::merge
