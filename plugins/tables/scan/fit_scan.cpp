// The step `fit-scan`: saves the roll and view offsets that grids show, however few they are.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/output.hpp>

#include "grid_facts.hpp"
#include "scan/scan_fitter.hpp"
#include "steps.hpp"

namespace mwcdr::tables {
namespace {

constexpr double kAnySize = std::numeric_limits<double>::max();
constexpr ScanLimits kNoLimits{0, 0, kAnySize, kAnySize, kAnySize, kAnySize, 0};

class FitScan : public Step {
 public:
  static constexpr const char* kEndings = "";
  explicit FitScan(Context context) : Step(context), fitter_(context) {}

  static StepInfo info() {
    return {
        .name = "fit-scan",
        .summary = "Fits roll and cross-track offsets to grids, and saves them for the angle step",
        .citation = "Schabel, Mears and Wentz 2002; RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.1",
        .kind = MWCDR_KIND_SINK,
        .scope = MWCDR_SCOPE_ALL,
        .accepts = "grid",
        .options = {{"fit", MWCDR_OPTION_TEXT, "",
                     "what to fit, in place of the instrument's usual", "", "roll offsets"},
                    kRollWindowOption,
                    kAngleTableOption,
                    kGridLayersOption}};
  }

  void push(Dataset dataset) override {
    const SatelliteGrid grid(dataset);
    const ZonalMeans views = uncorrected_view_means(context(), dataset, grid);
    const std::string fit = context().text("fit");
    fitter_.add(grid, views, read_pentad_means(dataset), channel_of(context(), grid).number,
                fit.empty() ? usually_rolls(context(), grid.processing.instrument) : fit == "roll");
  }

  void finish() override {
    std::map<std::string, ScanErrors> fitted;
    for (const auto& [platform, sums] : fitter_.sums()) {
      ScanErrors errors = fit(platform, sums);
      print(platform, sums, errors);
      if (!errors.empty()) fitted[platform] = std::move(errors);
    }
    if (fitted.empty()) throw Error("no grid has ocean within 60 degrees of the equator to fit to");
    if (context().output().empty()) throw UsageError("give a folder for the corrections with -o");
    save_scan_errors(context(), fitted);
  }

 private:
  ScanErrors fit(const std::string& platform, const SatelliteSums& sums) const {
    std::vector<OddMonth> odd;
    ScanErrors errors = fit_life(sums, scan_limits(context()), fitter_.window(), odd);
    if (errors.empty()) {
      context().warn(platform +
                     " has too few sound days, so weather may pass for an error of its scan");
      return fit_life(sums, kNoLimits, fitter_.window(), odd);
    }
    std::set<int> months;
    for (const OddMonth& each : odd) months.insert(each.month);
    if (!months.empty()) {
      context().note(fmt::format("{}: left out of the fit, as unlike the other months: {}",
                                 platform, format_months({months.begin(), months.end()})));
    }
    return errors;
  }

  void print(const std::string& platform, const SatelliteSums& sums,
             const ScanErrors& errors) const {
    if (!errors.roll.empty()) {
      Ratio mean;
      for (const auto& entry : errors.roll) mean.add(1, entry.second, 1);
      context().print(fmt::format("{}: mean roll {:+.3f} degrees\n", platform, mean.value()));
    }
    for (const auto& [channel, unused] : sums.offsets) {
      if (!errors.offsets.contains(channel)) {
        context().warn(fmt::format(
            "channel {} of {} gets no offsets: a view has no data over the ocean, or too little "
            "that is sound",
            channel, platform));
        continue;
      }
      const auto [least, most] = std::ranges::minmax(errors.offsets.at(channel));
      context().print(fmt::format("{} channel {}: view offsets up to {:.2f} K\n", platform, channel,
                                  std::max(-least, most)));
    }
  }

  ScanFitter fitter_;
};

}  // namespace

const mwcdr_step* fit_scan_step() { return describe_sink<FitScan>(); }

}  // namespace mwcdr::tables
