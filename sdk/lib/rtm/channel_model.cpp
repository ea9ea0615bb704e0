// Tabulates a channel's optical depths, and traces rays through them for brightness or weights.
#include <bit>
#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/rtm/polynomial.hpp>

namespace mwcdr::rtm {
namespace {

constexpr int kLanes = ChannelModel::kLanes;
constexpr int kTerms = ChannelModel::kTerms;
constexpr int kHumidityPowers = 3;
constexpr int kPerLayer = kHumidityPowers * kTerms * kLanes;
constexpr size_t kViewsAtOnce = 8;
constexpr float kOpaque = 12;           // the optical depth that hides all but 6e-6
constexpr double kLargestSecant = 6.5;  // 81 degrees; keeps power_of_two within its range

// The polynomials are in x = 300 / T - kThetaMiddle, and hold from 160 to 340 K.
constexpr float kThetaMiddle = 1.38F;
constexpr float kThetaRange = 0.5F;

using Lanes = std::array<float, kLanes>;
using Depths = std::array<Lanes, kLayers>;

void tabulate_layer(const Coefficients& coefficients, double pressure,
                    const std::array<double, kLanes>& frequencies, float* table) {
  const double moist = 0.02 * std::max(pressure * pressure * 1e-6, 1e-3);
  const std::array<double, kHumidityPowers> humidities = {0, 0.4 * moist, moist};
  std::array<double, kTerms> nodes{};
  std::array<std::array<std::array<double, kTerms>, kHumidityPowers>, kLanes> values{};
  for (int node = 0; node < kTerms; ++node) {
    nodes[node] = kThetaRange * std::cos(kPi * (node + 0.5) / kTerms);
    const double temperature = 300 / (kThetaMiddle + nodes[node]);
    std::array<std::array<double, kHumidityPowers>, kLanes> depths{};
    for (int i = 0; i < kHumidityPowers; ++i) {
      const Gases gases(coefficients, pressure, temperature,
                        vapour_pressure(pressure, humidities[i]));
      const double km_per_hpa = 0.029271 * temperature * (1 + 0.608 * humidities[i]) / pressure;
      for (int lane = 0; lane < kLanes; ++lane) {
        const double f = frequencies[lane];
        depths[lane][i] =
            km_per_hpa * (gases.oxygen(f) + gases.nitrogen(f) + gases.water_vapour(f));
      }
    }
    for (int lane = 0; lane < kLanes; ++lane) {
      const auto powers = polynomial_through(humidities, depths[lane]);
      for (int i = 0; i < kHumidityPowers; ++i) values[lane][i][node] = powers[i];
    }
  }
  for (int lane = 0; lane < kLanes; ++lane) {
    for (int i = 0; i < kHumidityPowers; ++i) {
      const auto terms = polynomial_through(nodes, values[lane][i]);
      for (int k = 0; k < kTerms; ++k) {
        table[(i * kTerms + k) * kLanes + lane] = static_cast<float>(terms[k]);
      }
    }
  }
}

// Four Gauss-Legendre points in each of the two passbands.
ChannelModel::Band tabulate_band(const Coefficients& coefficients, double centre,
                                 const Sideband& sideband, double share) {
  constexpr double kPoints[] = {0.0694318442, 0.3300094782, 0.6699905218, 0.9305681558};
  constexpr double kWeights[] = {0.1739274226, 0.3260725774, 0.3260725774, 0.1739274226};
  ChannelModel::Band band{{}, std::vector<float>(size_t{kLayers} * kPerLayer)};
  std::array<double, kLanes> frequencies{};
  for (int lane = 0; lane < kLanes; ++lane) {
    const double offset = std::lerp(sideband.low, sideband.high, kPoints[lane / 2]);
    frequencies[lane] = lane % 2 == 0 ? centre - offset : centre + offset;
    band.weight[lane] = static_cast<float>(share * kWeights[lane / 2] / 2);
  }
  for (int layer = 0; layer < kLayers; ++layer) {
    tabulate_layer(coefficients, layer_grid().middle[layer], frequencies,
                   &band.depth[layer * kPerLayer]);
  }
  return band;
}

// Returns the lowest layer that can be seen from above. Those under it are left unset.
MWCDR_VECTORISED int vertical_depths(const float* table, const Sounding& air, Depths& depths) {
  Lanes above{};
  for (int layer = kLayers - 1; layer >= air.bottom; --layer) {
    const float x = std::clamp(300 / air.temperature[layer] - kThetaMiddle, -0.6F, 0.7F);
    const float xx = x * x;
    const float q = air.humidity[layer];
    const float thickness = air.thickness[layer];
    const float* terms = table + layer * kPerLayer;
#pragma omp simd
    for (int lane = 0; lane < kLanes; ++lane) {
      const auto at = [&](int power) {
        const float* c = terms + power * kTerms * kLanes + lane;
        return (c[0] + x * c[kLanes]) +
               xx * ((c[2 * kLanes] + x * c[3 * kLanes]) + xx * c[4 * kLanes]);
      };
      const float depth = thickness * (at(0) + q * (at(1) + q * at(2)));
      const float positive = depth > 0 ? depth : 0;
      depths[layer][lane] = positive < kOpaque ? positive : kOpaque;
      above[lane] += depths[layer][lane];
    }
    if (layer % 4 == 0 && *std::min_element(above.begin(), above.end()) >= kOpaque) return layer;
  }
  return air.bottom;
}

// 2^x for x from -120 to 0, to 2e-7, in a form that vectorises and has a short chain of operations.
inline float power_of_two(float x) {
  constexpr float kRounder = 12582912;  // 1.5 * 2^23: adding it leaves the nearest whole number
  const float shifted = x + kRounder;
  const float r = x - (shifted - kRounder);
  const float rr = r * r;
  const float fraction = (1 + r * 0.69314697F) + rr * ((0.24022120F + r * 0.05550713F) +
                                                       rr * (0.00967554F + r * 0.00132765F));
  return std::bit_cast<float>(std::bit_cast<uint32_t>(fraction) +
                              (std::bit_cast<uint32_t>(shifted) << 23U));
}

struct Rays {
  float up[kViewsAtOnce][kLanes];
  float down[kViewsAtOnce][kLanes];
  float through[kViewsAtOnce][kLanes];
};

// One pass from the ground up. Radiance is linear in temperature to within 0.01 K here.
MWCDR_VECTORISED void trace(const Depths& depths, const Sounding& air, int lowest,
                            const float* log2_secants, size_t count, Rays& rays) {
  for (int layer = lowest; layer < kLayers; ++layer) {
    const float temperature = air.temperature[layer];
    for (size_t view = 0; view < count; ++view) {
      const float factor = -log2_secants[view];
#pragma omp simd
      for (int lane = 0; lane < kLanes; ++lane) {
        const float t = power_of_two(factor * depths[layer][lane]);
        const float emitted = (1 - t) * temperature;
        const float through = rays.through[view][lane];
        rays.up[view][lane] = rays.up[view][lane] * t + emitted;
        rays.down[view][lane] += through * emitted;
        // The floor keeps the product clear of denormal numbers, which are very slow.
        rays.through[view][lane] = through * t + 1e-15F;
      }
    }
  }
}

double secant_of(const View& view) {
  return std::min(1 / std::abs(std::cos(view.incidence * kRadiansPerDegree)), kLargestSecant);
}

void add_ray_weights(const Depths& depths, int bottom, int lane, double secant, double emissivity,
                     double share, Weights& weights) {
  double total = 0;
  for (int layer = bottom; layer < kLayers; ++layer) total += secant * depths[layer][lane];
  const double through = std::exp(-total);
  double below = 0;
  for (int layer = bottom; layer < kLayers; ++layer) {
    const double depth = secant * depths[layer][lane];
    const double paths =
        std::exp(below + depth - total) + (1 - emissivity) * through * std::exp(-below);
    weights.layers[layer] -= share * std::expm1(-depth) * paths;
    below += depth;
  }
  weights.skin += share * emissivity * through;
  weights.space += share * (1 - emissivity) * through * through;
}

}  // namespace

ChannelModel::ChannelModel(const Coefficients& coefficients, const Channel& channel)
    : coefficients_(&coefficients), frequency_(channel.frequency), vertical_(channel.vertical) {
  // The temperature that space would have if radiance were linear down there too.
  const double quantum = kPlanckKelvinPerGhz * frequency_;
  space_temperature_ =
      static_cast<float>(quantum * (1 / std::expm1(quantum / kCosmicBackground) + 0.5));
  double width = 0;
  for (const Sideband& band : channel.sidebands) width += band.high - band.low;
  if (width <= 0) {
    bands_.push_back(tabulate_band(coefficients, frequency_, {0, 0}, 1));
    return;
  }
  for (const Sideband& band : channel.sidebands) {
    bands_.push_back(tabulate_band(coefficients, frequency_, band, (band.high - band.low) / width));
  }
}

void ChannelModel::emissivities(const Sounding& sounding, std::span<const View> views,
                                std::span<float> result) const {
  std::fill(result.begin(), result.end(), kLandEmissivity);
  if (sounding.land_fraction >= 1) return;
  // Open water in a cell of ice is no colder than its freezing point.
  const SeaSurface sea(*coefficients_, frequency_,
                       {std::clamp(sounding.skin_temperature, 271.35F, 310.0F), sounding.wind});
  for (size_t i = 0; i < views.size(); ++i) {
    const double water =
        mix_polarisations(sea.emissivity(views[i].incidence), vertical_, views[i].scan_angle);
    result[i] = static_cast<float>(water + sounding.land_fraction * (kLandEmissivity - water));
  }
}

void ChannelModel::brightness(const Sounding& sounding, std::span<const View> views,
                              std::span<float> seen) const {
  std::fill_n(seen.begin(), views.size(), sounding.usable ? 0 : kMissing);
  if (!sounding.usable) return;
  for (const Band& band : bands_) {
    Depths depths;
    const int lowest = vertical_depths(band.depth.data(), sounding, depths);
    for (size_t first = 0; first < views.size(); first += kViewsAtOnce) {
      const auto some = views.subspan(first, std::min(kViewsAtOnce, views.size() - first));
      std::array<float, kViewsAtOnce> secants{};
      Rays rays{};
      for (size_t i = 0; i < some.size(); ++i) {
        secants[i] = static_cast<float>(std::numbers::log2e * secant_of(some[i]));
        std::fill_n(rays.through[i], kLanes, 1.0F);
      }
      trace(depths, sounding, lowest, secants.data(), some.size(), rays);
      std::array<float, kViewsAtOnce> emissivity{};
      if (lowest == sounding.bottom) emissivities(sounding, some, emissivity);
      for (size_t i = 0; i < some.size(); ++i) {
        double sum = 0;
        for (int lane = 0; lane < kLanes; ++lane) {
          const float through = rays.through[i][lane];
          const float sky = rays.down[i][lane] + through * space_temperature_;
          const float ground = sky + emissivity[i] * (sounding.skin_temperature - sky);
          sum += double{band.weight[lane]} * (rays.up[i][lane] + through * ground);
        }
        seen[first + i] += static_cast<float>(sum);
      }
    }
  }
}

double ChannelModel::mixed_brightness(const Sounding& sounding, std::span<const View> views) const {
  std::vector<float> seen(views.size());
  brightness(sounding, views, seen);
  double sum = 0;
  for (size_t i = 0; i < views.size(); ++i) sum += views[i].weight * seen[i];
  return sum;
}

Weights ChannelModel::weights(const Column& column, std::span<const View> views) const {
  const Sounding sounding(column);
  if (!sounding.usable) {
    throw BadInput("a column needs a surface pressure, a skin temperature and a level above them");
  }
  std::vector<float> emissivity(views.size());
  emissivities(sounding, views, emissivity);
  Weights weights{std::vector<double>(column.pressure.size())};
  for (const Band& band : bands_) {
    Depths depths;
    const int lowest = vertical_depths(band.depth.data(), sounding, depths);
    for (size_t i = 0; i < views.size(); ++i) {
      for (int lane = 0; lane < kLanes; ++lane) {
        add_ray_weights(depths, lowest, lane, secant_of(views[i]), emissivity[i],
                        views[i].weight * band.weight[lane], weights);
      }
    }
  }
  const auto weight_of = [&](int level) -> double& {
    return level < 0 ? weights.surface_air : weights.levels[level];
  };
  for (int layer = sounding.bottom; layer < kLayers; ++layer) {
    weight_of(sounding.upper[layer]) += weights.layers[layer] * sounding.upper_share[layer];
    weight_of(sounding.lower[layer]) += weights.layers[layer] * (1 - sounding.upper_share[layer]);
  }
  return weights;
}

}  // namespace mwcdr::rtm
