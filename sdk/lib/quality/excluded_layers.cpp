// Keeps the excluded periods of layers in two attributes of a swath.
#include <mwcdr/excluded_layers.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

constexpr const char* kExcludedLayers = "excluded_layers";
constexpr const char* kExcludedTimes = "excluded_times";

}  // namespace

void exclude_layer(Dataset& swath, const ExcludedLayer& excluded) {
  std::vector<double> times = swath.numbers(kExcludedTimes);
  times.insert(times.end(), {excluded.first, excluded.last});
  swath.set_numbers(kExcludedTimes, times);
  swath.set_text(kExcludedLayers, trim(swath.text(kExcludedLayers) + " " + excluded.layer));
}

std::vector<ExcludedLayer> excluded_layers(const Dataset& swath) {
  const Names layers = split(swath.text(kExcludedLayers));
  const std::vector<double> times = swath.numbers(kExcludedTimes);
  if (times.size() != 2 * layers.size())
    throw BadInput("excluded_times needs two times for each of excluded_layers");
  std::vector<ExcludedLayer> all;
  all.reserve(layers.size());
  for (size_t i = 0; i < layers.size(); ++i)
    all.push_back({layers[i], times[2 * i], times[2 * i + 1]});
  return all;
}

}  // namespace mwcdr
