// Gets a swath's channels and usable scans, and adds products with their status codes.
#include "swath_fields.hpp"

#include <fmt/core.h>

#include <mwcdr/quality_flags.hpp>

namespace mwcdr::hydrology {
namespace {

std::span<const float> channel_plane(const Swath& swath, int number, bool required) {
  const int index = swath.index_of(number);
  if (index < 0 && required) throw BadInput(fmt::format("it has no channel {}", number));
  return index < 0 ? std::span<float>() : swath.plane(index);
}

std::string status_name(Product product) {
  return std::string(kProducts[product].name) + "_status";
}

}  // namespace

ChannelField::ChannelField(const Swath& swath, const Sounder& sounder, const char* name,
                           bool required)
    : field_(channel_plane(swath, sounder.channels.at(name), required)) {}

std::vector<bool> usable_scans(const Dataset& dataset, const Swath& swath) {
  std::vector<bool> usable(swath.scans, true);
  const auto flags = dataset.get_optional<uint8_t>("quality_flag", {"channel", "scan"});
  for (size_t i = 0; i < flags.size(); ++i) {
    if ((flags[i] & kUnusableScan) != 0) usable[i % swath.scans] = false;
  }
  return usable;
}

ProductField ProductField::add(Dataset& swath, Product product, const Limits& limits) {
  const ProductInfo& info = kProducts[product];
  swath.add<float>(info.name, kByFootprint, info.units, info.long_name);
  swath.set_text("coordinates", "latitude longitude", info.name);
  swath.set_numbers<double>("limits", {limits.lower[product], limits.upper[product]}, info.name);
  std::ranges::fill(swath.add<int8_t>(status_name(product), kByFootprint), kNoInput);
  describe_status(swath, status_name(product), product);
  return {swath, product};
}

ProductField::ProductField(const Dataset& swath, Product product)
    : product_(product),
      scale_(static_cast<float>(kProducts[product].scale)),
      values_(swath.get<float>(kProducts[product].name, kByFootprint)),
      status_(swath.get<int8_t>(status_name(product), kByFootprint)) {}

void describe_status(Dataset& dataset, const std::string& variable, Product product) {
  std::vector<int8_t> values = {kNoInput,      kPermanentSnow, kFrozen,     kHighTerrain,
                                kDesert,       kIndeterminate, kPolarCoast, kSeaIce,
                                kSnowOnGround, kRainNotSnow,   kBelowLimit, 0};
  std::string meanings =
      "missing_input permanent_snow frozen_surface high_terrain desert indeterminate "
      "high_latitude_coast "
      "sea_ice snow_on_ground rain_not_snow below_lower_limit valid";
  if (product == kRain) {
    values.push_back(kSnowing);
    meanings += " snowfall";
  }
  dataset.set_text("long_name", fmt::format("status of {}", kProducts[product].name), variable);
  dataset.set_numbers("flag_values", values, variable);
  dataset.set_text("flag_meanings", meanings, variable);
}

}  // namespace mwcdr::hydrology
