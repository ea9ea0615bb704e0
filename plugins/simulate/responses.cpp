// Tabulates what each channel sees of the simulated atmosphere's patterns, by zone and angle.
#include "responses.hpp"

#include <cmath>
#include <mwcdr/cells.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/rtm/polynomial.hpp>
#include <mwcdr/surface.hpp>

namespace mwcdr::simulate {
namespace {

constexpr size_t kPowers = Responses::kPowers;
using Curves = std::array<Responses::Curve, kPatterns>;

// On purpose not the atmosphere of the default tables: its lapse rate is some 0.3 K/km steeper,
// its stratosphere warms faster with height, and it is drier and windier.
rtm::Column true_column(rtm::Column column) {
  const auto change = [](float pressure) {
    return pressure > 150 ? 2.2F * std::log(pressure / 450)
                          : -2.4F - 1.2F * std::log(pressure / 150);
  };
  for (size_t i = 0; i < column.pressure.size(); ++i)
    column.temperature[i] += change(column.pressure[i]);
  column.air_temperature += change(column.surface_pressure);
  column.skin_temperature = column.air_temperature + 0.5F + column.land_fraction;
  column.surface_relative_humidity -= 0.08F;
  column.vapour_scale_height = 1.9F;
  column.wind = 9;
  return column;
}

// The climatology's means over land and ocean differ by several K even in the stratosphere, since
// they lie at other longitudes. Real air has no such step at a coast, so aloft the two are blended.
rtm::Column without_coast_aloft(rtm::Column column, const rtm::Column& other) {
  for (size_t i = 0; i < column.pressure.size(); ++i) {
    const float aloft = std::clamp((550 - column.pressure[i]) / 250, 0.0F, 1.0F);
    column.temperature[i] = std::lerp(column.temperature[i], other.temperature[i], aloft / 2);
  }
  return column;
}

rtm::Sounding with_pattern(rtm::Sounding sounding, Pattern pattern, float surface_pressure,
                           bool is_land) {
  const float daily = is_land ? 1 : 0.02F + 0.3F * sounding.land_fraction;
  for (int layer = 0; layer < rtm::kLayers; ++layer) {
    const float pressure = rtm::layer_grid().middle[layer];
    const float high = std::clamp((220 - pressure) / 150, 0.0F, 1.0F);
    const float low = std::clamp(1 - (surface_pressure - pressure) / 170, 0.0F, 1.0F);
    const Amplitudes change = {0, 1 - 3 * high, 1 - high, high, 0, daily * low};
    sounding.temperature[layer] += change[pattern];
  }
  sounding.skin_temperature += Amplitudes{0, 1, 0, 0, daily, 0}[pattern];
  return sounding;
}

// Chebyshev points from nadir to 5 degrees past the edge of the scan.
struct Nodes {
  explicit Nodes(const Instrument& instrument) {
    const double widest =
        1 / std::cos((instrument.nominal_incidence[0] + 5) * kRadiansPerDegree) - 1;
    for (size_t i = 0; i < kPowers; ++i) {
      slant[i] = widest * (1 - std::cos(kPi * static_cast<double>(i) / (kPowers - 1))) / 2;
      views[i] = rtm::view_at(instrument, std::acos(1 / (1 + slant[i])) / kRadiansPerDegree);
    }
  }

  std::array<double, kPowers> slant{};
  std::array<rtm::View, kPowers> views{};
};

void add_column(const std::vector<rtm::ChannelModel>& models, const Nodes& nodes,
                const rtm::Column& column, bool is_land, float share, Curves& curves) {
  if (share <= 0) return;
  const rtm::Sounding mean(column);
  std::array<std::array<float, kPowers>, kLanes> of_mean{};
  for (int pattern = 0; pattern < kPatterns; ++pattern) {
    const rtm::Sounding sounding =
        with_pattern(mean, static_cast<Pattern>(pattern), column.surface_pressure, is_land);
    for (size_t lane = 0; lane < models.size(); ++lane) {
      std::array<float, kPowers> seen{};
      models[lane].brightness(sounding, nodes.views, seen);
      std::array<double, kPowers> change{};
      for (size_t i = 0; i < kPowers; ++i) change[i] = seen[i] - of_mean[lane][i];
      if (pattern == kMeanState) of_mean[lane] = seen;
      const auto terms = rtm::polynomial_through(nodes.slant, change);
      for (size_t power = 0; power < kPowers; ++power) {
        curves[pattern].terms[power * kLanes + lane] += share * static_cast<float>(terms[power]);
      }
    }
  }
}

}  // namespace

Responses::Responses(const Context& context, const Instrument& instrument,
                     const std::vector<int32_t>& channels, int month_of_year) {
  const rtm::Climatology& climatology = rtm::find_climatology(context);
  const rtm::SurfaceZones surface = rtm::find_surface_zones(context);
  std::vector<rtm::ChannelModel> models;
  models.reserve(channels.size());
  for (const int channel : channels)
    models.emplace_back(rtm::find_coefficients(context), instrument.channel(channel));
  const Nodes nodes(instrument);
  zone_of_cell_ = surface.zone_of_cell;
  for (const rtm::SurfaceZone& zone : surface.zones) {
    Curves curves;
    const rtm::Column ocean = climatology.ocean(month_of_year, zone.row);
    const rtm::Column land = climatology.land(month_of_year, zone.row, zone.land_height);
    add_column(models, nodes, true_column(without_coast_aloft(ocean, land)), false,
               1 - zone.land_fraction, curves);
    add_column(models, nodes, true_column(without_coast_aloft(land, ocean)), true,
               zone.land_fraction, curves);
    mean_state_.push_back(curves[kMeanState]);
    patterns_.insert(patterns_.end(), curves.begin() + kWarming, curves.end());
  }
}

Responses::MeanState Responses::blended_state(const Context& context, const Instrument& instrument,
                                              const std::vector<int32_t>& channels,
                                              int month_of_year, const SeasonShares& shares) {
  MeanState blend;
  for (int i = 0; i < std::ssize(shares); ++i) {
    const MeanState& state =
        of(context, instrument, channels, (month_of_year + 11 + i) % 12).mean_state_;
    const float share = shares[i];
    blend.resize(state.size());
    for (size_t zone = 0; zone < state.size(); ++zone) {
#pragma omp simd
      for (size_t term = 0; term < kPowers * kLanes; ++term)
        blend[zone].terms[term] += share * state[zone].terms[term];
    }
  }
  return blend;
}

const Responses& Responses::of(const Context& context, const Instrument& instrument,
                               const std::vector<int32_t>& channels, int month_of_year) {
  // Tables keep their addresses, so these tell one run's from another's.
  using Sources = std::array<const void*, 4>;
  struct Entry {
    std::mutex mutex;
    std::unique_ptr<const Responses> responses;
  };
  static std::mutex mutex;
  static std::map<std::tuple<Sources, std::vector<int32_t>, int>, Entry> entries;
  const Sources sources = {&instrument, &rtm::find_climatology(context),
                           &rtm::find_coefficients(context), &cell_surface(context)};
  std::unique_lock<std::mutex> all(mutex);
  Entry& entry = entries[{sources, channels, month_of_year}];
  all.unlock();
  const std::lock_guard<std::mutex> own(entry.mutex);
  if (!entry.responses)
    entry.responses.reset(new Responses(context, instrument, channels, month_of_year));
  return *entry.responses;
}

}  // namespace mwcdr::simulate
