// The step that runs the humidity sounder's retrievals, science/stage_b.hpp, over a swath.
#include "partner.hpp"
#include "steps.hpp"

namespace mwcdr::hydrology {
namespace {

void retrieve_swath_b(Dataset& dataset, const Sounder& sounder, const MethodB& method) {
  const Swath swath(dataset);
  const std::array<ChannelField, 5> t = {{{swath, sounder, "t89", true},
                                          {swath, sounder, "t150"},
                                          {swath, sounder, "t182"},
                                          {swath, sounder, "t180"},
                                          {swath, sounder, "t176"}}};
  const OptionalField skin(dataset, "model_temperature");
  const OptionalField wind(dataset, "model_wind");
  const OptionalField model_tpw(dataset, "model_tpw");
  const auto surface = dataset.get<int8_t>("surface_type", kByFootprint);
  std::array<std::span<float>, kPartnerVariables.size()> partners;
  for (size_t i = 0; i < partners.size(); ++i)
    partners[i] = dataset.get<float>(kPartnerVariables[i], kByPartner);
  const size_t wide_views = dataset.dimension("partner_fov");
  const std::vector<bool> usable = usable_scans(dataset, swath);

  Limits stated = method.limits;
  if (method.rain_adjust) stated.upper[kRain] = std::max(stated.upper[kRain], kAdjustedRainLimit);
  std::vector<ProductField> products;
  products.reserve(kStageBProducts.size());
  for (const Product product : kStageBProducts)
    products.push_back(ProductField::add(dataset, product, stated));

  for (size_t scan = 0; scan < swath.scans; ++scan) {
    for (size_t wide = 0; usable[scan] && wide < wide_views; ++wide) {
      PartnerValues values{};
      for (size_t k = 0; k < values.size(); ++k) values[k] = partners[k][scan * wide_views + wide];
      const Partner partner = to_partner(values);
      // The narrow views that the wide one holds: 3 j to 3 j + 2 for AMSU-A.
      const size_t end = scan * swath.views + (wide + 1) * swath.views / wide_views;
      for (size_t i = scan * swath.views + wide * swath.views / wide_views; i < end; ++i) {
        const Retrieved out = retrieve_b({surface[i],
                                          swath.latitude[i],
                                          swath.longitude[i],
                                          swath.zenith_angle[i],
                                          {t[0][i], t[1][i], t[2][i], t[3][i], t[4][i]},
                                          partner,
                                          skin[i],
                                          wind[i],
                                          model_tpw[i]},
                                         method);
        for (const ProductField& field : products) field.set(i, out[field.product()]);
      }
    }
  }
}

class RetrieveB : public Step {
 public:
  static StepInfo info() {
    return {
        .name = "retrieve-b",
        .summary =
            "From AMSU-B or MHS: snow cover and water, and with model fields ice water, particle "
            "size, rain and snowfall",
        .citation = "NOAA hydrology C-ATBD (CDRP-ATBD-0804 Rev. 1); NOAA's MSPPS program",
        .flags = MWCDR_STEP_FINAL | MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .required = "surface_type",
        .optional = "brightness_temperature model_temperature model_wind model_tpw quality_flag",
        .produced = "RR Snow IWP SWE De",
        .options = {
            {.name = "coast-rain",
             .type = MWCDR_OPTION_FLAG,
             .help = "retrieve coastal ice water from 183 GHz, as NOAA's operational program does"},
            {.name = "rain-adjust",
             .type = MWCDR_OPTION_FLAG,
             .help = "reshape rain rates and fill their gaps, as NOAA's operational program does"},
            {.name = "rain-monotonic",
             .type = MWCDR_OPTION_FLAG,
             .help = "keep the rain curve from falling at the largest ice water paths"},
            kLimitsOption,
        }};
  }

  explicit RetrieveB(Context context) : Step(context), limits_(find_limits(context)) {}

  void needs(const Part& part) override { need_sounder_channels(context(), part, false); }

  void push(Dataset dataset) override {
    if (const Sounder* sounder = sounder_of_stage(context(), dataset, false)) {
      if (!dataset.has(kPartnerVariables[0]))
        throw UsageError("it needs the step collocate before it");
      if (!dataset.has("model_temperature")) {
        constexpr const char* kNote =
            "ice water, particle size and rain are missing, since they need model fields (--gfs)";
        context().warn(kNote);
        dataset.set_text("note_rain", kNote);
      }
      retrieve_swath_b(
          dataset, *sounder,
          {find_coefficients(context()), limits_, sounder->conversion, context().flag("coast-rain"),
           context().flag("rain-adjust"), context().flag("rain-monotonic")});
    }
    context().emit(std::move(dataset));
  }

 private:
  Limits limits_;
};

}  // namespace

const mwcdr_step* retrieve_b_step() { return describe<RetrieveB>(); }

}  // namespace mwcdr::hydrology
