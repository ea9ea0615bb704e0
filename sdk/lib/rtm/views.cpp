// The incidence and scan angles, and the weights, of the views that make up a layer.
#include <cmath>
#include <mwcdr/rtm/channel_model.hpp>

namespace mwcdr::rtm {

View view_at(const Instrument& instrument, double incidence) {
  const double ratio = std::sin(-instrument.scan_angle(0) * kRadiansPerDegree) /
                       std::sin(instrument.nominal_incidence[0] * kRadiansPerDegree);
  return {incidence,
          std::asin(ratio * std::sin(incidence * kRadiansPerDegree)) / kRadiansPerDegree};
}

std::vector<View> layer_views(const Instrument& instrument, const Layer& layer, bool at_nadir) {
  if (at_nadir) return {{0, 0, 1}};
  std::map<int, double> weights;  // by view of the left half
  for (size_t i = 0; i < layer.views.size(); ++i) {
    weights[std::min(layer.views[i], instrument.views - 1 - layer.views[i])] +=
        layer.by_half_scans() ? layer.weights[i] : 1.0 / static_cast<double>(layer.views.size());
  }
  std::vector<View> views;
  views.reserve(weights.size());
  for (const auto& [view, weight] : weights) {
    views.push_back({instrument.nominal_incidence[view], -instrument.scan_angle(view), weight});
  }
  return views;
}

}  // namespace mwcdr::rtm
