// The step `merge`: its options, and the collecting of grids by layer.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/zonal_means.hpp>
#include <set>

#include "input/layer_grids.hpp"
#include "method/month_table.hpp"
#include "method/options.hpp"
#include "output/output.hpp"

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
  if (const double share = context.number("diurnal-error"); !(share >= 0 && share <= 10)) {
    throw UsageError("diurnal-error must be from 0 to 10");
  }
  return {static_cast<size_t>(std::max(draws, members)), static_cast<size_t>(members),
          static_cast<uint64_t>(context.integer("seed")), context.number("diurnal-error"),
          context.workers()};
}

std::string describe_satellites(const LayerGrids& grids) {
  Names texts;
  for (const auto& [platform, series] : grids.satellites()) {
    std::vector<int> months;
    for (const auto& [month, sample] : series.months) months.push_back(month);
    texts.push_back(fmt::format("{} ({})", platform, format_months(months)));
  }
  return join(texts);
}

bool share_a_month(const LayerGrids& first, const LayerGrids& second) {
  for (const auto& [platform, series] : first.satellites()) {
    for (const auto& [month, sample] : series.months) {
      if (second.has(platform, month)) return true;
    }
  }
  return false;
}

// Where the ground itself is much of what the lowest layer sees.
std::vector<int8_t> high_ground(const Context& context) {
  const CellSurface& surface = cell_surface(context);
  std::vector<int8_t> flags(kCells);
  for (int cell = 0; cell < kCells; ++cell) {
    flags[cell] =
        grid_surface(surface.land_fraction[cell], surface.terrain_height[cell]) == kHighLandSurface
            ? 1
            : 0;
  }
  return flags;
}

class Merge : public Step {
 public:
  static StepInfo info() {
    return {
        .name = "merge",
        .summary = "Intercalibrates satellite grids and merges each layer into one record",
        .citation = "Mears and Wentz 2009; RSS C-ATBD (CDRP-ATBD-0201 Rev. 2); Schabel et al. 2002",
        .scope = MWCDR_SCOPE_ALL,
        .flags = MWCDR_STEP_CHECKS,
        .accepts = "grid",
        .yields = "record anomalies family_record merge_parameters realisation",
        .required = "brightness_temperature",
        .optional =
            "count target_temperature equator_crossing_time land_fraction "
            "diurnal_adjustment branch_weight pentad_mean pentad_count pentad_target_temperature "
            "pentad_of_year mean_day noise",
        .options = {
            {"method", MWCDR_OPTION_TEXT, "v4",
             "v4, v3.2, v3.0, v2.1, joint, joint-fine, or a plugin's own; merge takes several, "
             "with commas"},
            {"layer", MWCDR_OPTION_TEXT, "all", "layers, separated by commas"},
            {"keep-thin", MWCDR_OPTION_FLAG, "false",
             "keep thin months, and go without the steps that the overlaps cannot support"},
            {"thin-share", MWCDR_OPTION_NUMBER, "",
             "a month is thin with under this share of its usual count, in place of the method's; "
             "0 keeps all"},
            {"allow-short-overlaps", MWCDR_OPTION_FLAG, "false",
             "go without the steps that the overlaps cannot support, but leave thin months out"},
            {"no-mid-month", MWCDR_OPTION_FLAG, "false", "use part-months as they are"},
            {"no-outlier-check", MWCDR_OPTION_FLAG, "false",
             "keep months that disagree with the other satellites"},
            {"no-drift-check", MWCDR_OPTION_FLAG, "false", "neither name nor remove drifts"},
            {"no-noise-check", MWCDR_OPTION_FLAG, "false", "do not name months whose noise jumps"},
            {"months", MWCDR_OPTION_PATH, "",
             "table of the months to use, in place of the method's; or rows of quality.csv"},
            {"all-months", MWCDR_OPTION_FLAG, "false", "ignore the method's table of months"},
            {"rerun", MWCDR_OPTION_TEXT, "", "cut one family short: no-early-amsu or no-late-msu"},
            {"base", MWCDR_OPTION_TEXT, "1979-1998", "years to which anomalies refer"},
            {"fit", MWCDR_OPTION_TEXT, "",
             "terms to fit in place of the method's, in order: target, diurnal, diurnal-6h, "
             "diurnal-4h, diurnal-3h, offsets, scene or a plugin's own; or none"},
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
    if (methods_.empty()) throw UsageError("method: name at least one");
    if (methods_.size() > 1 && output_is_one_file(context)) {
      throw UsageError("several methods give several records, so -o must be a folder");
    }
    std::set<std::string> versions;
    for (const std::string& method : methods_) {
      const Rules rules = request(method, "").rules;
      wants_pentads_ = wants_pentads_ || rules.pentad_share > 0;
      if (versions.insert(rules.version).second) continue;
      throw UsageError("method: two have the version " + rules.version +
                       ", and so the same file names");
    }
  }

  void push(Dataset grid) override {
    const std::string layer = upper(grid.text(names::kLayer));
    if (layer.empty()) throw BadInput("a grid needs the attribute layer");
    layers_met_.insert(layer);
    if (!layers_.empty() && std::count(layers_.begin(), layers_.end(), layer) == 0) return;
    grids_[layer].add(context(), grid, wants_pentads_);
  }

  // Nothing is passed on until every layer has merged.
  void finish() override {
    check_layers();
    check_own_month_table(context(), {layers_met_.begin(), layers_met_.end()});
    std::vector<std::unique_ptr<Merged>> products;
    for (auto& [layer, grids] : grids_) {
      for (const std::string& method : methods_) {
        context().stop_if_cancelled();
        try {
          products.push_back(merge(request(method, layer), grids, &method == &methods_.back()));
        } catch (const Error& error) {
          throw Error(label(method, layer) + ": " + error.what(), error.status());
        }
      }
    }
    for (const auto& merged : products) emit(*merged);
  }

 private:
  std::string label(const std::string& method, const std::string& layer) const {
    return methods_.size() > 1 ? layer + " by " + method : layer;
  }
  Request request(const std::string& method, const std::string& layer) const {
    return {layer, label(method, layer), chosen_rules(context(), method, layer),
            ensemble_options(context())};
  }

  // Gridding gives a satellite-month several layers. A layer that shares none with another has more
  // likely strayed in, or is mislabelled.
  void check_layers() {
    std::erase_if(grids_, [](const auto& entry) { return entry.second.satellites().empty(); });
    if (grids_.empty()) {
      throw Error("there is no satellite grid to merge" +
                  (layers_.empty() ? "" : " for " + join(layers_)));
    }
    for (const std::string& layer : layers_) {
      if (!grids_.contains(layer)) context().warn("there is no grid for " + layer);
    }
    if (!layers_.empty() || grids_.size() == 1) return;
    Names texts;
    bool strayed = false;
    for (const auto& entry : grids_) {
      texts.push_back(entry.first + " for " + describe_satellites(entry.second));
      strayed = strayed || std::none_of(grids_.begin(), grids_.end(), [&](const auto& other) {
                  return &other != &entry && share_a_month(entry.second, other.second);
                });
    }
    if (!strayed) return;
    throw Error("mixed layers from different satellites or months: " + join(texts, "; ") +
                ". Name the layers to merge with --layer");
  }

  // A misspelt name would else change nothing, unseen.
  void check_names(const Rules& rules, const LayerGrids& grids, MergeLog& log) const {
    for (const MonthRule& rule : rules.own_months) {
      const std::string& name = rule.platform;
      if (grids.satellites().contains(name) ||
          !platform_fact(context(), name, "platform").empty()) {
        continue;
      }
      log.warn("options", fmt::format("\"{}\" is not a known satellite, and has no grid", name));
    }
  }

  std::unique_ptr<Merged> merge(const Request& wanted, LayerGrids& grids, bool is_last_use) const {
    MergeLog log(
        [&](const std::string& text, bool is_warning) {
          is_warning ? context().warn(wanted.label + ": " + text)
                     : context().note(wanted.label + ": " + text);
        },
        wanted.rules.keeps_thin || context().flag("allow-short-overlaps"));
    grids.check_kinds(log);
    grids.check_methods(context(), wanted.rules.method, log);
    check_names(wanted.rules, grids, log);
    Map land = grids.land(context(), log);
    std::map<std::string, std::string> instruments;  // by platform
    for (const auto& [platform, series] : grids.satellites())
      instruments[platform] = series.instrument;
    auto merged = std::make_unique<Merged>(
        screen_months(is_last_use ? grids.take_satellites() : grids.copy_satellites(),
                      std::move(land), wanted.rules, context().workers(), log),
        wanted, log);
    for (const MonthsFinding& finding : merged->findings) {
      for (const Finding& row : rows_of(finding, instruments[finding.platform], wanted.layer))
        record_finding(context(), row);
    }
    if (wanted.rules.flags_high_ground) merged->high_ground = high_ground(context());
    for (const auto& [name, texts] : grids.notes()) merged->notes[name] = join(texts, "\n");
    for (const auto& [topic, text] : log.by_topic()) merged->notes["note_merge_" + topic] = text;
    return merged;
  }

  void emit(const Merged& merged) const {
    context().emit(record_dataset(merged));
    context().print(summary_of(merged));
    if (output_is_one_file(context())) return;
    context().emit(anomaly_dataset(merged));
    context().emit(parameter_dataset(merged));
    for (size_t i = 0; i < merged.families.size(); ++i) {
      context().emit(family_dataset(merged, i));
    }
    for (size_t i = 0; i < merged.uncertainty.members.size(); ++i) {
      context().stop_if_cancelled();
      context().emit(realisation_dataset(merged, i));
    }
  }

  Names methods_ = split(context().text("method"), ",+");
  Names layers_;  // empty for all
  std::set<std::string> layers_met_;
  bool wants_pentads_ = false;
  std::map<std::string, LayerGrids> grids_;
};

}  // namespace
}  // namespace mwcdr::merge

MWCDR_PLUGIN("merge", MWCDR_VERSION, mwcdr::describe<mwcdr::merge::Merge>())
