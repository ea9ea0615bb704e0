// Exact radiative transfer through finely divided layers, at frequencies across the passbands.
#include <cmath>
#include <mwcdr/rtm/line_by_line.hpp>

namespace mwcdr::rtm {
namespace {

double planck(double frequency, double temperature) {
  return 1 / std::expm1(kPlanckKelvinPerGhz * frequency / temperature);
}

// The mean over a layer of something that varies exponentially with height.
double exponential_mean(double a, double b) {
  if (std::abs(a - b) < 1e-9) return b;
  return a <= 0 || b <= 0 ? (a + b) / 2 : (b - a) / std::log(b / a);
}

double geometric_lerp(double a, double b, double share) {
  return a <= 0 || b <= 0 ? std::lerp(a, b, share) : a * std::pow(b / a, share);
}

}  // namespace

std::vector<Level> subdivide(std::span<const Level> levels, int parts) {
  std::vector<Level> fine;
  for (size_t i = 1; i < levels.size(); ++i) {
    const Level& low = levels[i - 1];
    const Level& high = levels[i];
    for (int part = 0; part < parts; ++part) {
      const double share = static_cast<double>(part) / parts;
      fine.push_back({std::lerp(low.height, high.height, share),
                      geometric_lerp(low.pressure, high.pressure, share),
                      std::lerp(low.temperature, high.temperature, share),
                      geometric_lerp(low.vapour, high.vapour, share),
                      std::lerp(low.cloud, high.cloud, share)});
    }
  }
  if (!levels.empty()) fine.push_back(levels.back());
  return fine;
}

std::vector<SpectralSample> passband_samples(const Channel& channel, int count) {
  double total_width = 0;
  for (const Sideband& band : channel.sidebands) total_width += 2 * (band.high - band.low);
  if (total_width <= 0) return {{channel.frequency, 1}};
  std::vector<SpectralSample> samples;
  for (const Sideband& band : channel.sidebands) {
    const double slice = (band.high - band.low) / count;
    for (int i = 0; i < count; ++i) {
      for (const int side : {-1, 1}) {
        samples.push_back(
            {channel.frequency + side * (band.low + (i + 0.5) * slice), slice / total_width});
      }
    }
  }
  return samples;
}

LineByLine::LineByLine(const Coefficients& coefficients, std::span<const Level> levels,
                       std::vector<SpectralSample> samples)
    : samples_(std::move(samples)),
      levels_(levels.size()),
      radiance_(samples_.size() * levels_),
      optical_depth_(radiance_.size()) {
  using Absorption =
      std::array<double, 3>;  // dry air, vapour and cloud fall off at their own rates
  std::vector<Absorption> below(samples_.size());
  for (size_t j = 0; j < levels_; ++j) {
    const Level& level = levels[j];
    const Gases gases(coefficients, level.pressure, level.temperature, level.vapour);
    for (size_t i = 0; i < samples_.size(); ++i) {
      const double f = samples_[i].frequency;
      const Absorption here = {
          gases.oxygen(f) + gases.nitrogen(f), gases.water_vapour(f),
          level.cloud > 0 ? level.cloud * cloud_absorption(f, level.temperature) : 0};
      radiance_[i * levels_ + j] = planck(f, level.temperature);
      for (size_t k = 0; j > 0 && k < here.size(); ++k) {
        optical_depth_[i * levels_ + j] +=
            (level.height - levels[j - 1].height) * exponential_mean(below[i][k], here[k]);
      }
      below[i] = here;
    }
  }
}

double LineByLine::brightness(double incidence, double emissivity, double skin_temperature) const {
  const double secant = 1 / std::cos(incidence * kRadiansPerDegree);
  double mean = 0;
  for (size_t i = 0; i < samples_.size(); ++i) {
    const double* radiance = &radiance_[i * levels_];
    double up = 0;
    double down = 0;
    double through = 1;
    for (size_t j = 1; j < levels_; ++j) {
      const double t = std::exp(-secant * optical_depth_[i * levels_ + j]);
      const double emitting = (1 - t) / (1 + t);
      up = up * t + emitting * (radiance[j] + t * radiance[j - 1]);
      down += through * emitting * (radiance[j - 1] + t * radiance[j]);
      through *= t;
    }
    const double f = samples_[i].frequency;
    down += through * planck(f, kCosmicBackground);
    const double total =
        up + through * (emissivity * planck(f, skin_temperature) + (1 - emissivity) * down);
    mean += samples_[i].weight * kPlanckKelvinPerGhz * f / std::log1p(1 / total);
  }
  return mean;
}

}  // namespace mwcdr::rtm
