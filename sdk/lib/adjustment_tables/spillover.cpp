// Turns the tabulated share of space in each view into a loss in K.
#include <mwcdr/settings.hpp>
#include <mwcdr/spillover.hpp>

namespace mwcdr {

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

}  // namespace mwcdr
