// The step `angle`: gathers what science/angle.hpp needs for a swath, and records what was done.
#include "fast/angle.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/scan_corrections.hpp>
#include <mwcdr/spillover.hpp>
#include <mwcdr/text.hpp>

#include "layer_swath.hpp"
#include "steps.hpp"

namespace mwcdr::adjust {
namespace {

bool needs_zenith_angles(const Swath& swath) {
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    if (is_orbit_height(swath.height[scan]) || !is_valid_time(swath.time[scan])) continue;
    if (std::ranges::any_of(swath.zenith_angle.subspan(scan * swath.views, swath.views),
                            [](float angle) { return !std::isnan(angle); }))
      return true;
  }
  return false;
}

void record_corrections(Dataset& data, const ScanCorrections& corrections) {
  const Names applied = corrections.applied();
  data.set_text(names::kScanCorrections, applied.empty() ? names::kNone : join(applied, " "));
  if (applied.empty()) return;
  data.set_text("note_scan_corrections", "corrected for " + corrections.in_words());
}

class Angle : public Step {
 public:
  explicit Angle(Context context)
      : Step(context),
        reference_(context.text("to")),
        table_path_(context.text("table")),
        corrections_path_(context.text("scan-corrections")) {}

  static StepInfo info() {
    return {
        .name = "angle",
        .summary =
            "Refers the layer channels to a fixed incidence angle, which removes orbit "
            "decay",
        .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.1",
        .flags = MWCDR_STEP_ONCE | MWCDR_STEP_NORMALISES | MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .required = "brightness_temperature latitude longitude scan_time",
        .optional = "height zenith_angle",
        .produced = names::kNadirAdjustment,
        .options = {{"to", MWCDR_OPTION_TEXT, "nominal", "each view's own nominal angle, or nadir",
                     "", "nominal nadir"},
                    kAngleTableOption,
                    kDefinitionsOption,
                    {"scan-corrections", MWCDR_OPTION_PATH, "",
                     "roll and view offsets: a folder from mwcdr fit-scan, or one of its tables"},
                    kPlainOption}};
  }

  void push(Dataset data) override {
    const std::vector<int32_t> channels = channels_to_adjust(context(), data);
    if (!channels.empty()) adjust(data, channels);
    context().emit(std::move(data));
  }

 private:
  // Fitted offsets take in the spillover, so they replace it.
  ChannelViews views_of(int channel, const Dataset& data, const Instrument& instrument,
                        const ScanCorrections& corrections) const {
    const std::span<const double> offsets = corrections.offsets(channel);
    ChannelViews views{{offsets.begin(), offsets.end()}, {}};
    if (offsets.empty() && data.text(names::kKind, names::kBrightnessTemperature) == "antenna")
      views.spillover = spillover(context(), instrument, channel);
    views.offset.resize(instrument.views);
    views.spillover.resize(instrument.views);
    return views;
  }

  void adjust(Dataset& data, const std::vector<int32_t>& channels) {
    const Instrument& instrument = instrument_of(context(), data);
    const auto& table = find_table(context(), kAngleTable, instrument.name, table_path_);
    const ScanCorrections corrections(context(), corrections_path_, data.text("platform"),
                                      instrument);
    const auto to_nadir = data.add<float>(names::kNadirAdjustment, {"channel", "scan", "fov"}, "K",
                                          "still to be added to refer the temperature to nadir");
    const Swath swath(data);
    AngleModel model{
        instrument, table, channels, {}, [&](int month) { return corrections.roll(month); }};
    for (const int32_t channel : channels)
      model.views.push_back(views_of(channel, data, instrument, corrections));
    if (context().flag("plain")) {
      adjust_angles(swath, model, to_nadir);
    } else {
      fast::adjust_angles(swath, model, to_nadir, walk_);
    }
    if (reference_ == names::kNadir) {
      for (size_t i = 0; i < to_nadir.size(); ++i) {
        if (!std::isnan(to_nadir[i])) swath.temperature[i] += to_nadir[i];
      }
      data.remove(names::kNadirAdjustment);
    }
    data.set_text(names::kAngleReference, reference_);
    data.set_numbers(names::kAngleChannels, channels);
    data.set_text("note_angle", "to " + reference_ + "; angle table: " + table.origin);
    record_corrections(data, corrections);
    if (needs_zenith_angles(swath)) {
      const std::string note = "scans with no height were adjusted by their zenith angles";
      data.set_text("note_angle_geometry", note);
      context().note(data.text("platform") + ": " + note);
    }
  }

  std::string reference_;
  std::string table_path_;
  std::string corrections_path_;
  fast::TableWalk walk_;
};

}  // namespace

const mwcdr_step* angle_step() { return describe<Angle>(); }

}  // namespace mwcdr::adjust
