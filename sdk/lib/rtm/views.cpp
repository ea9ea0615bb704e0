#include <cmath>
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/settings.hpp>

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

std::vector<double> spillover(const Context& context, const Instrument& instrument, int channel) {
  const std::string name = "spillover/" + instrument.name + ".toml";
  if (!context.has_data(name)) return {};
  const auto& channels = context.table(name, [&](const std::string& path) {
    const Settings file = Settings::read(path);
    std::map<int, std::vector<double>> losses;
    for (const Settings& entry : file.items("channel")) {
      std::vector<double> loss = entry["space_percent"].numbers();
      if (std::ssize(loss) != instrument.views) {
        throw BadInput(entry.where() + ": space_percent needs one value for each view");
      }
      const double middle = (loss[(loss.size() - 1) / 2] + loss[loss.size() / 2]) / 2;
      for (double& value : loss) value = (value - middle) / 100 * entry["usual_scene_k"].number();
      losses[entry["number"].integer()] = loss;
    }
    return losses;
  });
  return channels.contains(channel) ? channels.at(channel) : std::vector<double>();
}

}  // namespace mwcdr::rtm
