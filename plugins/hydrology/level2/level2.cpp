// The step that lays a swath's retrieved products out as a level 2 file.
#include <mwcdr/text.hpp>

#include "level2/layout.hpp"
#include "steps.hpp"

namespace mwcdr::hydrology {
namespace {

class Level2 : public Step {
 public:
  static StepInfo info() {
    return {
        .name = "level2",
        .summary = "Lays a swath's hydrological products out as a level 2 file",
        .citation = "NOAA hydrology C-ATBD (CDRP-ATBD-0804 Rev. 1), appendices C and D",
        .flags = MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .yields = "level2",
        .required = "surface_type",
        .optional = "solar_zenith_angle quality_flag",
        .options = {
            {.name = "profile",
             .default_value = "cf",
             .help = "cf is read rightly by standard tools; atbd is NOAA's layout, whose "
                     "scale_factor is a divisor",
             .choices = "cf atbd"},
            {.name = "metadata",
             .type = MWCDR_OPTION_PATH,
             .help = "your own producer, creator and so on, laid out like hydrology/metadata.toml"},
        }};
  }

  explicit Level2(Context context) : Step(context) {
    const Settings& usual = context.table("hydrology/metadata.toml", Settings::read);
    const std::string path = context.text("metadata");
    const Settings& own = path.empty() ? usual : context.table(path, Settings::read);
    Names known;
    for (const Settings& entry : usual.items()) {
      metadata_[entry.key()] = own.text_or(entry.key(), entry.text());
      known.push_back(entry.key());
    }
    own.allow_only(known);
  }

  void push(Dataset dataset) override {
    const Sounder* sounder = find_sounder(context(), dataset.text("instrument"));
    if (sounder == nullptr)
      throw BadInput(dataset.text("instrument") + " gives no hydrological product");
    const std::string platform = dataset.text("platform");
    std::string code = satellite_entry(context(), platform, "file_code");
    if (code.empty()) code = upper(plain_name(platform));
    const Level2Source source{dataset, Swath(dataset), *sounder, context().text("profile") == "cf"};
    Dataset file;
    add_level2_attributes(file, source,
                          {metadata_, code, satellite_entry(context(), platform, "long_name")});
    add_level2_variables(file, source);
    context().emit(std::move(file));
  }

 private:
  std::map<std::string, std::string> metadata_;
};

}  // namespace

const mwcdr_step* level2_step() { return describe<Level2>(); }

}  // namespace mwcdr::hydrology
