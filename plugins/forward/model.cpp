// The decoder only passes on a file's path: one month may need pieces of many files.
#include <mwcdr/text.hpp>

#include "model_variables.hpp"
#include "steps.hpp"

namespace mwcdr::forward {
namespace {

class Model : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {
        .name = "model",
        .summary = "Finds model or reanalysis fields in NetCDF files, for forward and model-tables",
        .kind = MWCDR_KIND_DECODER,
        .yields = "model"};
  }

  static Probe probe(const Input& input) {
    return has_netcdf_signature(input.head) ? Probe{20} : Probe{0, "not NetCDF"};
  }

  void survey(const Input& /*input*/) override {
    if (find_model_variables(context(), NetcdfFile(context().input_path())).empty()) {
      throw NotMyFormat("no field on latitude and longitude that the forward operator uses");
    }
    context().add_part({.content = "model"});
  }

  void decode(const Input& input, const Part& /*part*/) override {
    const std::string path(input.name);
    std::array<uint8_t, 1024> head{};
    if (FILE* file = std::fopen(path.c_str(), "rb")) {
      if (std::fread(head.data(), 1, head.size(), file) == 0) head.fill(0);
      std::fclose(file);
    }
    if (!has_netcdf_signature(head)) {
      throw BadInput("model files are read a month at a time, so gunzip it first");
    }
    Dataset pointer("model");
    pointer.set_text("path", path);
    context().emit(std::move(pointer));
  }
};

}  // namespace

const mwcdr_step* model_step() { return describe<Model>(); }

}  // namespace mwcdr::forward
