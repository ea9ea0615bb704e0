// Recognises model files, and passes on only their names: one month may need pieces of many.
#include <mwcdr/model/variables.hpp>
#include <mwcdr/netcdf.hpp>

#include "steps.hpp"

namespace mwcdr::forward {
namespace {

class Model : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "model",
            .summary =
                "Finds model or reanalysis fields in NetCDF or GRIB, for forward and model-tables",
            .kind = MWCDR_KIND_DECODER,
            .yields = "model",
            .options = {model::kVariableOption}};
  }

  static Probe probe(const Input& input) {
    const bool known = has_netcdf_signature(input.head) || has_grib_signature(input.head);
    return known ? Probe{20} : Probe{0, "not NetCDF or GRIB"};
  }

  void survey(const Input& /*input*/) override {
    model::ModelVocabulary(context()).find(context().input_path());
    context().add_part({.content = "model"});
  }

  void decode(const Input& input, const Part& /*part*/) override {
    Dataset pointer("model");
    pointer.set_text("path", input.name);
    context().emit(std::move(pointer));
  }
};

}  // namespace

const mwcdr_step* model_step() { return describe<Model>(); }

}  // namespace mwcdr::forward
