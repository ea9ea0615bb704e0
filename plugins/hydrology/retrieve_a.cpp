// The step that runs the window channels' retrievals, science/stage_a.hpp, over a swath.
#include <fmt/core.h>

#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"
#include "swath_fields.hpp"

namespace mwcdr::hydrology {
namespace {

Window with_asymmetry(const Window& t, const Matrix<3, 6>& terms, double signed_zenith) {
  return {t.t23 + scan_asymmetry(terms[0], signed_zenith),
          t.t31 + scan_asymmetry(terms[1], signed_zenith),
          t.t50 + scan_asymmetry(terms[2], signed_zenith)};
}

void retrieve_swath_a(Dataset& dataset, const Sounder& sounder, const MethodA& method,
                      const Asymmetry* asymmetry) {
  const Swath swath(dataset);
  const ChannelField t23(swath, sounder, "t23", true);
  const ChannelField t31(swath, sounder, "t31", true);
  const ChannelField t50(swath, sounder, "t50");
  const OptionalField skin(dataset, "model_temperature");
  const OptionalField wind(dataset, "model_wind");
  const auto surface = dataset.get<int8_t>("surface_type", kByFootprint);
  const std::vector<bool> usable = usable_scans(dataset, swath);
  std::vector<ProductField> products;
  products.reserve(kStageAProducts.size());
  for (const Product product : kStageAProducts)
    products.push_back(ProductField::add(dataset, product, method.limits));
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    const int direction = swath.ascending.empty() ? -1 : swath.ascending[scan];
    if (!usable[scan] || (asymmetry != nullptr && direction < 0)) continue;
    for (size_t view = 0, i = scan * swath.views; view < swath.views; ++view, ++i) {
      const bool at_edge = std::min(view, swath.views - 1 - view) < sounder.edge_views;
      PixelA pixel{surface[i],
                   at_edge,
                   std::isnan(swath.longitude[i]) ? kMissing : swath.latitude[i],
                   View(swath.zenith_angle[i]),
                   {t23[i], t31[i], t50[i]},
                   skin[i],
                   wind[i]};
      if (asymmetry != nullptr && pixel.surface == kOcean) {
        pixel.kelvin =
            with_asymmetry(pixel.kelvin, (*asymmetry)[direction == 1 ? 0 : 1],
                           2 * view < swath.views ? -pixel.view.degrees : pixel.view.degrees);
      }
      const Retrieved out = retrieve_a(pixel, method);
      for (const ProductField& field : products) field.set(i, out[field.product()]);
    }
  }
}

class RetrieveA : public Step {
 public:
  static StepInfo info() {
    return {
        .name = "retrieve-a",
        .summary =
            "From AMSU-A: sea ice, water vapour, cloud liquid, land temperature and emissivity",
        .citation = "NOAA hydrology C-ATBD (CDRP-ATBD-0804 Rev. 1); NOAA's MSPPS program",
        .flags = MWCDR_STEP_FINAL | MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .required = "surface_type",
        .optional = "brightness_temperature model_temperature model_wind quality_flag",
        .produced = "TPW CLW SIce T_sfc Emis_23 Emis_31 Emis_50",
        .options = {
            {.name = "method",
             .help = "for water vapour and cloud liquid; physical if there are model fields, else "
                     "the regression of grody",
             .choices = "physical grody"},
            {.name = "tpw-set",
             .help =
                 "the water vapour correction of N15, N16 or N17, in place of the satellite's own"},
            {.name = "asymmetry",
             .type = MWCDR_OPTION_FLAG,
             .help = "add NOAA's scan asymmetry term to antenna temperatures over ocean"},
            kLimitsOption,
        }};
  }

  explicit RetrieveA(Context context) : Step(context), limits_(find_limits(context)) {
    if (!context.text("tpw-set").empty()) correction(upper(context.text("tpw-set")));
  }

  void needs(const Part& part) override { need_sounder_channels(context(), part, true); }

  void push(Dataset dataset) override {
    if (const Sounder* sounder = sounder_of_stage(context(), dataset, true)) {
      const bool has_model = dataset.has("model_temperature") && dataset.has("model_wind");
      std::string method = context().text("method");
      if (method.empty()) method = has_model ? "physical" : "grody";
      if (method == "physical" && !has_model)
        throw UsageError("the physical method needs model fields: give --gfs");
      const std::string set = method == "physical" ? tpw_set(dataset) : "";
      retrieve_swath_a(
          dataset, *sounder,
          {find_coefficients(context()), limits_, set.empty() ? nullptr : &correction(set)},
          asymmetry_for(dataset));
      dataset.set_text("water_method", method);
      if (!set.empty()) dataset.set_text("tpw_set", set);
    }
    context().emit(std::move(dataset));
  }

 private:
  const TpwCorrection& correction(const std::string& set) const {
    Names known;
    for (const auto& [name, rows] : find_coefficients(context()).tpw_corrections) {
      if (name == set) return rows;
      known.push_back(name);
    }
    throw UsageError(fmt::format("tpw-set must be one of {}, not \"{}\"", join(known), set));
  }

  // Intercalibrated data take the correction of the satellite that they were made to match.
  std::string tpw_set(const Dataset& dataset) const {
    if (!context().text("tpw-set").empty()) return upper(context().text("tpw-set"));
    std::string platform = dataset.text("intercalibrated_to");
    if (platform.empty()) platform = dataset.text("platform");
    std::string set = satellite_entry(context(), platform, "tpw_set");
    if (set != satellite_entry(context(), platform, "file_code")) {
      context().warn(fmt::format(
          "{} has no water vapour correction of its own, and takes that of {}", platform, set));
    }
    return set;
  }

  const Asymmetry* asymmetry_for(Dataset& dataset) const {
    if (!context().flag("asymmetry")) return nullptr;
    if (temperature_kind(dataset) != "antenna") {
      throw BadInput(
          "the asymmetry term is for antenna temperatures, and these are corrected already");
    }
    const auto& sets = context().table("hydrology/asymmetry.csv", read_asymmetries);
    const auto set =
        sets.find(satellite_entry(context(), dataset.text("platform"), "asymmetry_set"));
    if (set == sets.end())
      throw BadInput("no asymmetry term is known for " + dataset.text("platform"));
    dataset.set_text("asymmetry_set", set->first);
    return &set->second;
  }

  Limits limits_;
};

}  // namespace

const mwcdr_step* retrieve_a_step() { return describe<RetrieveA>(); }

}  // namespace mwcdr::hydrology
