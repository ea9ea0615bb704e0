// The step `correct-scan`: holds each satellite's grids, fits its scan to them, and corrects them.
#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/findings.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/spillover.hpp>
#include <mwcdr/text.hpp>

#include "scan/grid_correction.hpp"
#include "scan/scan_fitter.hpp"
#include "scan/shelf.hpp"
#include "steps.hpp"

namespace mwcdr::tables {
namespace {

class CorrectScan : public Step {
 public:
  explicit CorrectScan(Context context)
      : Step(context), fitter_(context), users_tables_(context.text("scan-corrections")) {}

  static StepInfo info() {
    return {
        .name = "correct-scan",
        .summary = "Fits each satellite's roll or view offsets to its grids, and corrects them",
        .citation = "Schabel, Mears and Wentz 2002; RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.1",
        .scope = MWCDR_SCOPE_ALL,
        .accepts = "grid",
        .options = {{"no-scan-fit", MWCDR_OPTION_FLAG, "false",
                     "do not fit and remove roll and view offsets"},
                    {"scan-corrections", MWCDR_OPTION_PATH, "",
                     "roll and view offsets: a folder from mwcdr fit-scan, or one of its tables"},
                    kRollWindowOption,
                    kAngleTableOption,
                    {"definitions", MWCDR_OPTION_PATH, "",
                     "your own layers, if the grids were made by them"}}};
  }

  // Grids come in order of platform.
  void push(Dataset dataset) override {
    if (dataset.text(names::kPlatform) != platform_) {
      release();
      platform_ = dataset.text(names::kPlatform);
    }
    const bool is_done = is_corrected(dataset.text(names::kScanCorrections));
    const bool is_off = context().flag("no-scan-fit") && users_tables_.empty();
    const std::string cause = is_done  ? "others of its grids are corrected already"
                              : is_off ? "the fit was turned off"
                                       : take_in(dataset);
    if (cause.empty()) return shelf_.put(std::move(dataset));
    passed_.try_emplace(dataset.text(names::kLayer), cause);
    if (!is_done) mark_uncorrected(dataset, cause);
    context().emit(std::move(dataset));
  }

  void finish() override {
    release();
    if (!fitted_.empty() && !context().output().empty() && !output_is_one_file(context()))
      save_scan_errors(context(), fitted_);
  }

 private:
  // Returns why the grid cannot be corrected, or "". What else is wrong with it is for the next
  // step to say.
  std::string take_in(const Dataset& dataset) {
    if (!dataset.has(names::kViewMean)) return "a grid has no means by view";
    try {
      const SatelliteGrid grid(dataset);
      if (grid.view_angle_reference != names::kNominal)
        return "a grid was not adjusted to the nominal angles";
      const ZonalMeans views = uncorrected_view_means(context(), dataset, grid);
      const PentadMeans pentads = read_pentad_means(dataset);
      if (views.surfaces != kGridSurfaces || grid.branch_count != 2)
        return "a grid lacks a surface or a branch";
      const ChannelSum channels = layer_of(grid).channels();
      check_table(grid, channels);
      if (users_tables_.empty() && is_one_channel(channels)) {
        fitter_.add(grid, views, pentads, channels[0].number,
                    usually_rolls(context(), grid.processing.instrument));
      }
      return {};
    } catch (const BadInput& error) {
      context().warn(
          fmt::format("{} is not corrected for roll or view offsets: {}", platform_, error.what()));
      return error.what();
    }
  }

  Layer layer_of(const SatelliteGrid& grid) const {
    const GridProcessing& made = grid.processing;
    const bool is_known = made.method.find('/') == std::string::npos &&
                          context().has_data("methods/" + made.method + ".toml");
    if (!is_known) throw BadInput(fmt::format("its method {} is unknown", in_quotes(made.method)));
    for (const Layer& layer :
         find_layers(context(), made.instrument, find_method(context(), made.method),
                     context().text("definitions"))) {
      if (layer.name == grid.layer && layer.channels() == made.channels &&
          layer.by_half_scans() == (made.branches == Branches::kLeftRight) &&
          layer.to_nadir == (made.angle_reference == names::kNadir)) {
        return layer;
      }
    }
    throw BadInput(grid.layer + " is not a layer as defined here; give --layer-definitions");
  }

  // A table that the user names must serve, or the run stops.
  void check_table(const SatelliteGrid& grid, const ChannelSum& channels) const {
    if (!context().text("table").empty()) return;
    const std::string& instrument = grid.processing.instrument;
    const auto is_tabled = [&](WeightedChannel channel) {
      return std::ranges::count(find_table(context(), kAngleTable, instrument, "").channels,
                                channel.number) > 0;
    };
    if (!context().has_data("angle/" + instrument + ".nc") ||
        !std::ranges::all_of(channels, is_tabled)) {
      throw BadInput("the default angle table lacks " + grid.layer + "; give --angle-table");
    }
  }

  void release() {
    ScanErrors errors;
    if (fitter_.sums().contains(platform_)) {
      std::vector<OddMonth> odd;
      errors =
          fit_life(fitter_.sums().at(platform_), scan_limits(context()), fitter_.window(), odd);
      for (const OddMonth& month : odd) record_odd(month);
    }
    shelf_.take_all([&](Dataset dataset) {
      if (const std::string cause = correct(dataset, errors); !cause.empty()) {
        mark_uncorrected(dataset, cause);
        context().note(dataset.text(kNote));
      }
      context().emit(std::move(dataset));
    });
    if (!errors.empty()) fitted_[platform_] = std::move(errors);
    passed_.clear();
  }

  // Returns why it is not done, or "". To correct only part of a series would put a step in it.
  std::string correct(Dataset& dataset, const ScanErrors& errors) const {
    const SatelliteGrid grid(dataset);
    if (const auto other = passed_.find(dataset.text(names::kLayer)); other != passed_.end()) {
      context().warn(fmt::format("the {} grids of {} were not made alike: {}", grid.layer,
                                 platform_, other->second));
      return other->second;
    }
    const Instrument& instrument = find_instrument(context(), grid.processing.instrument);
    const Layer layer = layer_of(grid);
    const bool is_fitted = users_tables_.empty();
    const ScanCorrections corrections =
        is_fitted ? ScanCorrections(errors.roll, errors.offsets)
                  : ScanCorrections(context(), users_tables_, platform_, instrument);
    const auto has_offsets = [&](WeightedChannel channel) {
      return std::ssize(corrections.offsets(channel.number)) == instrument.views;
    };
    if (!is_fitted && corrections.applied().empty()) return "the given tables lack it";
    if (is_fitted && errors.roll.empty() && !std::ranges::all_of(layer.channels(), has_offsets)) {
      return is_one_channel(layer.channels())
                 ? "it has too few sound days to tell them from the weather"
                 : "a channel of this sum has no fit from a layer of its own";
    }
    GridCorrection how{instrument, layer,
                       find_table(context(), kAngleTable, instrument.name, context().text("table")),
                       cell_surface(context()), corrections};
    for (const WeightedChannel& channel : layer.channels()) {
      if (!layer.to_nadir || grid.processing.kind != "antenna" || !has_offsets(channel)) continue;
      how.spillover[channel.number] = spillover(context(), instrument, channel.number);
      how.spillover[channel.number].resize(instrument.views);
    }
    correct_grid(how, dataset);
    dataset.set_text(names::kScanCorrections, join(corrections.applied(), " "));
    dataset.set_text(kNote, fmt::format("{} grids are corrected for {}, {}", instrument.name,
                                        corrections.in_words(),
                                        is_fitted ? "as fitted to them" : "by the given tables"));
    return {};
  }

  void mark_uncorrected(Dataset& dataset, const std::string& cause) const {
    dataset.set_text(names::kScanCorrections, names::kNone);
    dataset.set_text(
        kNote, fmt::format("{} is not corrected for roll or view offsets: {}", platform_, cause));
  }

  void record_odd(const OddMonth& odd) const {
    const std::string what =
        odd.channel == 0
            ? fmt::format("its scans show a roll of {:+.2f} degrees", odd.value)
            : fmt::format("a view lies {:.2f} K from its usual place in the scan", odd.value);
    record_finding(context(), {.action = Action::kDoubt,
                               .check = "scan",
                               .platform = platform_,
                               .channel = odd.channel,
                               .period = {start_of_month(odd.month), start_of_month(odd.month + 1)},
                               .whole_months = true,
                               .note = what + ", so the month is left out of the fit of the scan"});
  }

  static constexpr const char* kNote = "note_scan_corrections";

  ScanFitter fitter_;
  std::string users_tables_;
  std::string platform_;                       // whose grids are on the shelf
  std::map<std::string, std::string> passed_;  // by layer: why one of its grids was not held
  Shelf shelf_;
  std::map<std::string, ScanErrors> fitted_;
};

}  // namespace

const mwcdr_step* correct_scan_step() { return describe<CorrectScan>(); }

}  // namespace mwcdr::tables
