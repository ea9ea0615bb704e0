#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/step.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "intake.hpp"
#include "month_table.hpp"
#include "options.hpp"
#include "output.hpp"

namespace mwcdr::merge {
namespace {

constexpr int64_t kMostMembers = 999;
constexpr int64_t kFewestDraws = 40;  // for a 95% interval
constexpr int64_t kMostDraws = 10000;

EnsembleOptions ensemble_options(const Context& context) {
  const int64_t members = context.integer("ensemble");
  const int64_t draws = context.integer("draws");
  if (members < 0 || members > kMostMembers) {
    throw UsageError(fmt::format("ensemble must be from 0 to {}", kMostMembers));
  }
  if ((draws != 0 || members > 0) && (draws < kFewestDraws || draws > kMostDraws)) {
    throw UsageError(fmt::format("draws must be from {} to {}, or 0 with no ensemble", kFewestDraws,
                                 kMostDraws));
  }
  if (!(context.number("diurnal-error") >= 0)) throw UsageError("diurnal-error cannot be negative");
  return {static_cast<size_t>(std::max(draws, members)), static_cast<size_t>(members),
          static_cast<uint64_t>(context.integer("seed")), context.number("diurnal-error"),
          context.workers()};
}

std::string describe_flights(const Intake& intake) {
  Names texts;
  for (const auto& [platform, flight] : intake.flights()) {
    std::vector<int> months;
    for (const auto& [month, sample] : flight.months) months.push_back(month);
    texts.push_back(fmt::format("{} ({})", platform, format_months(months)));
  }
  return join(texts);
}

bool share_a_month(const Intake& first, const Intake& second) {
  for (const auto& [platform, flight] : first.flights()) {
    for (const auto& [month, sample] : flight.months) {
      if (second.has(platform, month)) return true;
    }
  }
  return false;
}

std::string summary_line(const Product& product) {
  const Merged& merged = product.merged;
  const size_t count = merged.all.satellites.size();
  std::string text =
      fmt::format("{} {} to {}, {} satellite{}", product.request.layer,
                  format_month(merged.record.months().first),
                  format_month(merged.record.months().last), count, count == 1 ? "" : "s");
  if (!std::isnan(merged.trend))
    text += fmt::format(": global trend {:+.4f} K/decade", merged.trend);
  if (!std::isnan(merged.trend + merged.uncertainty.spread)) {
    text += fmt::format(", 95% interval of the merge {:+.4f} to {:+.4f}",
                        merged.trend - merged.uncertainty.interval[1],
                        merged.trend - merged.uncertainty.interval[0]);
  }
  return text + "\n";
}

class Merge : public Step {
 public:
  static StepInfo info() {
    return {
        .name = "merge",
        .summary = "Intercalibrates satellite grids and merges each layer into one record",
        .citation = "Mears and Wentz 2009; RSS C-ATBD (CDRP-ATBD-0201 Rev. 2); Schabel et al. 2002",
        .scope = MWCDR_SCOPE_ALL,
        .accepts = "grid",
        .yields = "record anomalies family_record merge_parameters realisation",
        .required = "brightness_temperature",
        .optional =
            "count target_temperature equator_crossing_time land_fraction "
            "diurnal_adjustment branch_weight pentad_mean pentad_count pentad_target_temperature "
            "pentad_of_year",
        .options = {
            {"method", MWCDR_OPTION_TEXT, "v4", "v4, v3.2, v3.0, v2.1, joint, or a plugin's own"},
            {"layer", MWCDR_OPTION_TEXT, "all", "layers, separated by commas"},
            {"keep-thin", MWCDR_OPTION_FLAG, "false",
             "keep thin months, and go without the steps that the overlaps cannot support"},
            {"months", MWCDR_OPTION_PATH, "",
             "table of the months to use, in place of the method's"},
            {"all-months", MWCDR_OPTION_FLAG, "false", "ignore the method's table of months"},
            {"rerun", MWCDR_OPTION_TEXT, "", "cut one family short: no-early-amsu or no-late-msu"},
            {"base", MWCDR_OPTION_TEXT, "1979-1998", "years to which anomalies refer"},
            {"fit", MWCDR_OPTION_TEXT, "",
             "fits to make in place of the method's, in order: target, diurnal, offsets, scene; "
             "or none"},
            {"target-factors", MWCDR_OPTION_TEXT, "", "factors to fix, as in NOAA-15=0.004,Aqua=0"},
            {"target-pull", MWCDR_OPTION_NUMBER, "",
             "pull of target factors to zero, in place of the method's", "K"},
            {"detrend", MWCDR_OPTION_FLAG, "false", "fit target factors to detrended series"},
            {"ensemble", MWCDR_OPTION_INTEGER, "0", "number of realisations to write"},
            {"draws", MWCDR_OPTION_INTEGER, "100",
             "simulated merges that give the errors; 0 for no errors"},
            {"seed", MWCDR_OPTION_INTEGER, "1", "seed of the realisations and error estimates"},
            {"diurnal-error", MWCDR_OPTION_NUMBER, "0.2",
             "standard error of the grids' diurnal adjustment, as a share of it"},
        }};
  }

  explicit Merge(Context context)
      : Step(context), layers_(split(upper(context.text("layer")), ", ")) {
    if (std::count(layers_.begin(), layers_.end(), "ALL") > 0) layers_.clear();
    wants_pentads_ = request("").rules.pentad_share > 0;
  }

  void push(Dataset grid) override {
    const std::string layer = upper(grid.text("layer"));
    if (layer.empty()) throw BadInput("a grid needs the attribute layer");
    layers_met_.insert(layer);
    if (!layers_.empty() && std::count(layers_.begin(), layers_.end(), layer) == 0) return;
    intakes_[layer].add(context(), grid, wants_pentads_);
  }

  // Nothing is passed on until every layer has merged.
  void finish() override {
    check_layers();
    check_own_month_table(context(), {layers_met_.begin(), layers_met_.end()});
    std::vector<Product> products;
    for (auto& [layer, intake] : intakes_) {
      context().stop_if_cancelled();
      try {
        products.push_back(merge(layer, intake));
      } catch (const Error& error) {
        throw Error(layer + ": " + error.what(), error.status());
      }
    }
    for (const Product& product : products) emit(product);
  }

 private:
  Request request(const std::string& layer) const {
    const Rules rules = chosen_rules(context(), layer);
    return {layer,
            rules,
            error_model_rules(context(), layer, rules),
            base_period(context()),
            context().flag("keep-thin"),
            ensemble_options(context())};
  }

  // Gridding gives a satellite-month several layers. A layer that shares none with another has more
  // likely strayed in, or is mislabelled.
  void check_layers() {
    std::erase_if(intakes_, [](const auto& entry) { return entry.second.flights().empty(); });
    if (intakes_.empty()) {
      throw Error("there is no satellite grid to merge" +
                  (layers_.empty() ? "" : " for " + join(layers_)));
    }
    for (const std::string& layer : layers_) {
      if (!intakes_.contains(layer)) context().warn("there is no grid for " + layer);
    }
    if (!layers_.empty() || intakes_.size() == 1) return;
    Names texts;
    bool strayed = false;
    for (const auto& entry : intakes_) {
      texts.push_back(entry.first + " for " + describe_flights(entry.second));
      strayed = strayed || std::none_of(intakes_.begin(), intakes_.end(), [&](const auto& other) {
                  return &other != &entry && share_a_month(entry.second, other.second);
                });
    }
    if (!strayed) return;
    throw Error("mixed layers from different satellites or months: " + join(texts, "; ") +
                ". Name the layers to merge with --layer");
  }

  // A misspelt name would else change nothing, unseen.
  void check_names(const Rules& rules, const Intake& intake, Remarks& remarks) const {
    Names named;
    for (const auto& [platform, factor] : rules.target_factors) named.push_back(platform);
    for (const MonthRule& rule : rules.month_table) {
      if (rules.table_is_binding) named.push_back(rule.platform);
    }
    for (const std::string& name : named) {
      if (intake.flights().contains(name) || !platform_fact(context(), name, "platform").empty()) {
        continue;
      }
      remarks.warn("options",
                   fmt::format("\"{}\" is not a known satellite, and has no grid", name));
    }
  }

  Product merge(const std::string& layer, Intake& intake) const {
    const Request wanted = request(layer);
    Remarks remarks(
        [&](const std::string& text, bool is_warning) {
          is_warning ? context().warn(layer + ": " + text) : context().note(layer + ": " + text);
        },
        wanted.keep_thin);
    intake.check_kinds(remarks);
    intake.check_methods(context(), wanted.rules.method, remarks);
    check_names(wanted.rules, intake, remarks);
    Map land = intake.land(context(), remarks);
    Product product{
        wanted, merge_layer(intake.take_flights(), std::move(land), wanted, remarks), {}};
    for (const auto& [name, texts] : intake.notes()) product.notes[name] = join(texts, "\n");
    for (const auto& [topic, text] : remarks.by_topic())
      product.notes["note_merge_" + topic] = text;
    return product;
  }

  void emit(const Product& product) const {
    context().emit(record_dataset(product));
    context().print(summary_line(product));
    if (context().output().ends_with(".nc")) return;
    context().emit(anomaly_dataset(product));
    context().emit(parameter_dataset(product));
    for (size_t i = 0; i < product.merged.families.size(); ++i) {
      context().emit(family_dataset(product, i));
    }
    for (size_t i = 0; i < product.merged.uncertainty.members.size(); ++i) {
      context().stop_if_cancelled();
      context().emit(realisation_dataset(product, i));
    }
  }

  Names layers_;  // empty for all
  std::set<std::string> layers_met_;
  bool wants_pentads_ = false;
  std::map<std::string, Intake> intakes_;
};

}  // namespace

const mwcdr_step* merge_step() { return describe<Merge>(); }

}  // namespace mwcdr::merge
