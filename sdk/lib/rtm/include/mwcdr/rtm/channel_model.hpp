// The fast model: tabulated absorption on fixed layers, across a channel's passbands.
//
//   const ChannelModel model(find_coefficients(context), instrument.channel(layer.channel));
//   const Weights weights = model.weights(column, layer_views(instrument, layer, layer.to_nadir));
#pragma once

#include <mwcdr/instrument.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/rtm/column.hpp>
#include <mwcdr/rtm/physics.hpp>
#include <mwcdr/spillover.hpp>

namespace mwcdr::rtm {

// In degrees: at the surface, and at the satellite.
struct View {
  double incidence;
  double scan_angle;
  double weight = 1;  // in a mix of views
};

// A view of this instrument from its nominal height.
View view_at(const Instrument& instrument, double incidence);
// A layer's mix of views at their nominal angles, left and right as one; or nadir alone.
std::vector<View> layer_views(const Instrument& instrument, const Layer& layer, bool at_nadir);

using mwcdr::spillover;

// The temperature seen is the sum of each weight times its temperature. The weights sum to that of
// the views.
struct Weights {
  std::vector<double> levels;  // one for each of the column's; 0 for those passed over
  double surface_air = 0;      // the air between the ground and the lowest level
  double skin = 0;
  double space = 0;
  // The same air weights, on layer_grid().
  std::array<double, kLayers> layers{};
};

// It takes a few milliseconds to make, and any number of threads may use it.
class ChannelModel {
 public:
  ChannelModel(const Coefficients& coefficients, const Channel& channel);

  // The temperature in each view, ignoring its weight; NaN if the sounding is not usable.
  void brightness(const Sounding& sounding, std::span<const View> views,
                  std::span<float> seen) const;
  // Their weighted sum.
  double mixed_brightness(const Sounding& sounding, std::span<const View> views) const;
  // Throws BadInput if the column is not usable.
  Weights weights(const Column& column, std::span<const View> views) const;

  static constexpr int kLanes = 8;  // frequencies that are worked on together
  static constexpr int kTerms = 5;  // of the polynomial in 300 / T

  // One pair of passbands.
  struct Band {
    std::array<float, kLanes> weight;
    // Optical depth per hPa, by layer, power of the humidity, term and frequency.
    std::vector<float> depth;
  };

 private:
  void emissivities(const Sounding& sounding, std::span<const View> views,
                    std::span<float> result) const;

  const Coefficients* coefficients_;
  double frequency_;
  bool vertical_;
  float space_temperature_;
  std::vector<Band> bands_;
};

}  // namespace mwcdr::rtm
