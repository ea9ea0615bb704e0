// The step `note-omissions`: notes the adjustments that a grid lacks, for its record to inherit.
#include <cmath>
#include <mwcdr/names.hpp>

#include "steps.hpp"

namespace mwcdr::tables {
namespace {

class NoteOmissions : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "note-omissions",
            .summary = "Notes that a grid was made without the angle or the diurnal adjustment",
            .accepts = "grid"};
  }

  // A user's own grid does not say what its swaths had been through.
  void push(Dataset grid) override {
    if (!grid.text(names::kViewAngleReference).empty()) {
      const std::string platform = grid.text(names::kPlatform);
      if (grid.text(names::kAngleReference) == names::kNone)
        grid.set_text("note_no_angle", platform + " is not adjusted for its orbit's decay");
      if (std::isnan(grid.number(names::kReferenceHour)))
        grid.set_text("note_no_diurnal", platform + " is not adjusted by a diurnal table");
    }
    context().emit(std::move(grid));
  }
};

}  // namespace

const mwcdr_step* note_omissions_step() { return describe<NoteOmissions>(); }

}  // namespace mwcdr::tables
