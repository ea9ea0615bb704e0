// Reads the definitions of layers and methods.
#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <mwcdr/instrument.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

// Sets the views or the weights, if `entry` gives them.
void read_views(const Settings& entry, int view_count, Layer& layer) {
  if (const Settings* weights = entry.find("half_scan_weights")) {
    layer.weights = weights->numbers();
    if (std::ssize(layer.weights) > view_count / 2) {
      throw BadInput(weights->where() + ": there are more weights than views in half a scan");
    }
    if (std::ranges::any_of(layer.weights, [](double weight) { return std::abs(weight) > 1000; })) {
      throw BadInput(weights->where() + ": a weight must be from -1000 to 1000");
    }
    layer.views.resize(layer.weights.size());
    for (int view = 0; view < std::ssize(layer.views); ++view) layer.views[view] = view;
  } else if (const Settings* ranges = entry.find("views")) {
    layer.weights.clear();
    layer.views.clear();
    for (const Settings& range : ranges->items()) {
      const std::vector<double> ends = range.numbers();
      const int lowest = layer.views.empty() ? 1 : layer.views.back() + 2;
      if (ends.size() != 2 || ends[0] < lowest || ends[0] > ends[1] || ends[1] > view_count ||
          ends[0] != std::floor(ends[0]) || ends[1] != std::floor(ends[1])) {
        throw BadInput(fmt::format("{}: views are rising ranges from 1 to {}, as [[1, 3], [5, 7]]",
                                   range.where(), view_count));
      }
      for (int view = static_cast<int>(ends[0]); view <= ends[1]; ++view) {
        layer.views.push_back(view - 1);
      }
    }
  }
}

int read_channel(const Settings& value, const Instrument& instrument) {
  const int number = value.integer();
  check_channel(instrument, number, value.where());
  return number;
}

// In rising order of channel, so that a sum does not depend on how it was written.
ChannelSum read_channel_sum(const Settings& entry, const Instrument& instrument) {
  constexpr double kSumTolerance = 0.01;  // published weights are rounded
  const Settings& channels = entry["channels"];
  const Settings& stated = entry["channel_weights"];
  const std::vector<double> weights = stated.numbers();
  if (!channels.is_list())
    throw BadInput(channels.where() + ": channels must be a list, as [2, 4]");
  if (channels.items().size() != weights.size()) {
    throw BadInput(fmt::format("{}: there are {} channel_weights for {} channels", stated.where(),
                               weights.size(), channels.items().size()));
  }
  ChannelSum sum;
  double total = 0;
  for (size_t i = 0; i < weights.size(); ++i) {
    const int number = read_channel(channels.items()[i], instrument);
    if (std::ranges::count(sum, number, &WeightedChannel::number) > 0)
      throw BadInput(fmt::format("{}: channel {} is listed twice", channels.where(), number));
    if (weights[i] == 0 || !(std::abs(weights[i]) <= 1000))
      throw BadInput(stated.where() + ": a weight must be from -1000 to 1000, and not 0");
    sum.push_back({number, weights[i]});
    total += weights[i];
  }
  if (std::abs(total - 1) > kSumTolerance * (1 + 1e-9)) {
    throw BadInput(fmt::format("{}: channel_weights sum to {:g}, and must sum to 1 within {}",
                               stated.where(), total, kSumTolerance));
  }
  std::ranges::sort(sum, {}, &WeightedChannel::number);
  return sum;
}

void read_channels(const Settings& entry, const Instrument& instrument, Layer& layer) {
  const Settings* one = entry.find("channel");
  const bool several =
      entry.find("channels") != nullptr || entry.find("channel_weights") != nullptr;
  if ((one != nullptr) == several || (one != nullptr && one->is_list()))
    throw BadInput(entry.where() + ": give either one channel, or channels and channel_weights");
  const ChannelSum sum = several ? read_channel_sum(entry, instrument)
                                 : ChannelSum{{read_channel(*one, instrument), 1}};
  if (is_one_channel(sum)) {
    layer.channel = sum[0].number;
  } else {
    layer.channel_sum = sum;
  }
}

Layer read_layer(const Settings& entry, const Instrument& instrument, const Method& method) {
  entry.allow_only({"channel", "channels", "channel_weights", "reference", "views",
                    "half_scan_weights", "variants", "platforms"});
  const std::string reference = lower(entry["reference"].text());
  if (reference != "nadir" && reference != "nominal") {
    throw BadInput(entry["reference"].where() + ": reference must be nadir or nominal");
  }
  Layer layer{upper(entry.key()), 0, reference == "nadir", {}, {}, {}};
  read_channels(entry, instrument, layer);
  read_views(entry, instrument.views, layer);
  for (const Settings& variant : entry.items("variants")) {
    variant.allow_only({"views", "half_scan_weights"});
    if (std::count(method.variants.begin(), method.variants.end(), variant.key()) > 0) {
      read_views(variant, instrument.views, layer);
    }
  }
  if (layer.views.empty()) throw BadInput(entry.where() + ": give views or half_scan_weights");
  if (const Settings* platforms = entry.find("platforms")) layer.platforms = platforms->texts();
  return layer;
}

// A user's folder may lack only the instruments that have no layers of ours either.
std::string definitions_name(const Context& context, const std::string& instrument,
                             const std::string& users_path) {
  const std::string file = upper(instrument) + ".toml";
  if (users_path.empty()) return "layers/" + file;
  if (!std::filesystem::is_directory(users_path)) return users_path;
  std::string path = users_path + "/" + file;
  if (!context.has_data(path) && context.has_data("layers/" + file))
    throw Error(fmt::format("{} holds no {}", users_path, file));
  return path;
}

}  // namespace

std::string channels_in_words(const ChannelSum& sum) {
  if (is_one_channel(sum)) return fmt::format("channel {}", sum[0].number);
  std::string words;
  for (const auto& [number, weight] : sum) {
    const char* sign = weight < 0 ? (words.empty() ? "-" : " - ") : (words.empty() ? "" : " + ");
    words += fmt::format("{}{} x channel {}", sign, std::abs(weight), number);
  }
  return words;
}

const Method& find_method(const Context& context, const std::string& name) {
  const std::string file = "methods/" + lower(name) + ".toml";
  if (!context.has_data(file)) {
    throw UsageError(fmt::format("unknown method \"{}\": no plugin folder holds {}", name, file));
  }
  return context.table(file, [&](const std::string& path) {
    const Settings settings = Settings::read(path);
    const Settings& grid = settings["grid"];
    const Settings& hour = grid["reference_hour"];
    if (hour.number() < 0 || hour.number() > 24) {
      throw BadInput(hour.where() + ": reference_hour must be from 0 to 24");
    }
    return Method{lower(name), grid["variants"].texts(), hour.number()};
  });
}

std::vector<Layer> find_layers(const Context& context, const std::string& instrument,
                               const Method& method, const std::string& file) {
  const std::string name = definitions_name(context, instrument, file);
  if (!context.has_data(name)) return {};
  const Instrument& facts = find_instrument(context, instrument);
  const Settings& definitions = context.table(name, Settings::read);
  // Several steps ask for every orbit. The tables last as long as the process.
  static std::mutex mutex;
  static std::map<std::tuple<const Settings*, const Instrument*, Names>, std::vector<Layer>> known;
  const std::lock_guard lock(mutex);
  const auto key = std::make_tuple(&definitions, &facts, method.variants);
  if (const auto match = known.find(key); match != known.end()) return match->second;
  std::vector<Layer> layers;
  try {
    for (const Settings& entry : definitions.items())
      layers.push_back(read_layer(entry, facts, method));
  } catch (const BadInput& error) {  // The fault is the table's, not that of the input at hand.
    throw Error(error.what());
  }
  return known[key] = layers;
}

}  // namespace mwcdr
