// A plugin to copy, in C++. Its one step multiplies a swath's temperatures by a gain.
#include <mwcdr/step.hpp>
#include <mwcdr/swath.hpp>

class Gain : public mwcdr::Step {
 public:
  static mwcdr::StepInfo info() {
    return {.name = "gain-cpp",
            .summary = "Multiplies each temperature by a gain",
            .flags = MWCDR_STEP_ONCE | MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .options = {{.name = "gain",
                         .type = MWCDR_OPTION_NUMBER,
                         .default_value = "1",
                         .help = "the factor"}}};
  }

  explicit Gain(mwcdr::Context context) : Step(context), gain_(context.number("gain")) {
    if (gain_ <= 0) throw mwcdr::UsageError("gain must be above 0");
  }

  void push(mwcdr::Dataset dataset) override {
    const mwcdr::Swath swath(dataset);
    for (float& kelvin : swath.temperature) kelvin = static_cast<float>(kelvin * gain_);
    context().emit(std::move(dataset));
  }

 private:
  double gain_;
};

MWCDR_PLUGIN("template-cpp", "1.0", mwcdr::describe<Gain>())
