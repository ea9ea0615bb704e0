// The step `diurnal`: gathers what science/diurnal.hpp needs for a swath, and records what was
// done.
#include "fast/diurnal.hpp"

#include <mwcdr/layers.hpp>
#include <mwcdr/names.hpp>

#include "layer_swath.hpp"
#include "steps.hpp"

namespace mwcdr::adjust {
namespace {

class Diurnal : public Step {
 public:
  explicit Diurnal(Context context) : Step(context), table_path_(context.text("table")) {
    reference_hour();  // refuses an unknown method before any data are read
  }

  static StepInfo info() {
    return {
        .name = "diurnal",
        .summary = "Refers each footprint of the layer channels to one local time",
        .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.2",
        .flags = MWCDR_STEP_ONCE | MWCDR_STEP_NORMALISES | MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .required = "brightness_temperature latitude longitude scan_time",
        .produced = names::kDiurnalAdjustment,
        .options = {{"method", MWCDR_OPTION_TEXT, "v4", "the method, which sets the local time"},
                    {"to", MWCDR_OPTION_TEXT, "", "the local time, in place of the method's", "",
                     "midnight noon"},
                    kDiurnalTableOption,
                    kDefinitionsOption,
                    kPlainOption}};
  }

  void push(Dataset data) override {
    const std::vector<int32_t> channels = channels_to_adjust(context(), data);
    if (!channels.empty()) adjust(data, channels);
    context().emit(std::move(data));
  }

 private:
  double reference_hour() const {
    const std::string to = context().text("to");
    if (to.empty()) return find_method(context(), context().text("method")).reference_hour;
    return to == "noon" ? 12 : 0;
  }

  void adjust(Dataset& data, const std::vector<int32_t>& channels) {
    const Instrument& instrument = instrument_of(context(), data);
    const auto& table = find_table(context(), kDiurnalTable, instrument.name, table_path_);
    const DiurnalModel model{instrument, table, channels, reference_hour()};
    const auto added = data.add<float>(names::kDiurnalAdjustment, {"channel", "scan", "fov"}, "K",
                                       "added to refer the temperature to the reference hour");
    if (context().flag("plain")) {
      adjust_local_times(Swath(data), model, added);
    } else {
      fast::adjust_local_times(Swath(data), model, added, walk_);
    }
    data.set_number(names::kReferenceHour, model.reference_hour);
    data.set_numbers(names::kDiurnalChannels, channels);
    data.set_text(names::kDiurnalTable, table.checksum);
    data.set_text("note_diurnal", "diurnal table: " + table.origin);
  }

  std::string table_path_;
  fast::TableWalk walk_;
};

}  // namespace

const mwcdr_step* diurnal_step() { return describe<Diurnal>(); }

}  // namespace mwcdr::adjust
