// The step that calls each footprint ocean, land or coast, by the land mask within it.
#include <mwcdr/constants.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/surface.hpp>

#include "science/products.hpp"
#include "steps.hpp"
#include "swath_fields.hpp"

namespace mwcdr::hydrology {
namespace {

// The distance between views on the ground, in degrees of arc, from the nominal height.
std::vector<float> view_spacings(const Instrument& instrument) {
  const auto arc = [](double scan_angle) {
    return std::asin(std::sin(scan_angle * kRadiansPerDegree) * (kEarthRadius + kNominalHeight) /
                     kEarthRadius) /
               kRadiansPerDegree -
           scan_angle;
  };
  std::vector<float> spacings(instrument.views);
  for (int view = 0; view < instrument.views; ++view) {
    const double angle = instrument.scan_angle(view);
    spacings[view] = static_cast<float>(arc(angle + instrument.view_step / 2) -
                                        arc(angle - instrument.view_step / 2));
  }
  return spacings;
}

class SurfaceType : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {.name = "surface-type",
            .summary =
                "Classes each footprint as ocean, land or coast from the land mask, unless the "
                "input has done so",
            .citation = "NOAA's MSPPS program",
            .flags = MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .optional = "surface_type",
            .produced = "surface_type"};
  }

  void push(Dataset dataset) override {
    if (!dataset.has("surface_type")) classify(dataset);
    context().emit(std::move(dataset));
  }

 private:
  void classify(Dataset& dataset) const {
    const Swath swath(dataset);
    const std::vector<float> spacings =
        view_spacings(find_instrument(context(), dataset.text("instrument")));
    if (spacings.size() != swath.views)
      throw BadInput("it does not have its instrument's number of views");
    const LandMask& mask = land_mask(context());
    const auto types = dataset.add<int8_t>("surface_type", kByFootprint, "", "surface type");
    dataset.set_numbers<int8_t>("flag_values", {-1, kOcean, kLand, kCoast}, "surface_type");
    dataset.set_text("flag_meanings", "unknown ocean land coast", "surface_type");
    for (size_t row = 0; row < types.size(); row += swath.views) {
      for (size_t view = 0; view < swath.views; ++view) {
        const float latitude = swath.latitude[row + view];
        const float width =
            spacings[view] /
            std::max(std::cos(latitude * static_cast<float>(kRadiansPerDegree)), 1e-4F);
        const float land = mask.land_fraction(latitude, swath.longitude[row + view], spacings[view],
                                              std::min(width, 180.0F));
        types[row + view] = std::isnan(land) ? int8_t{-1}
                            : land >= 0.99F  ? kLand
                            : land <= 0.01F  ? kOcean
                                             : kCoast;
      }
    }
  }
};

}  // namespace

const mwcdr_step* surface_type_step() { return describe<SurfaceType>(); }

}  // namespace mwcdr::hydrology
