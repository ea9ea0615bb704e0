// The step that asks decoders for quality flags, surface types and solar zenith angles.
#include "steps.hpp"

namespace mwcdr::screen {
namespace {

// Listing the variables is all that it takes: decoders fill what a step lists.
class Extras : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "extras",
            .summary = "Has decoders add solar zenith angles, quality flags and surface types",
            .flags = MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .optional = "solar_zenith_angle quality_flag surface_type"};
  }
};

}  // namespace

const mwcdr_step* extras_step() { return describe<Extras>(); }

}  // namespace mwcdr::screen
