// The exact, slow model: plane-parallel transfer in Planck units, with no scattering.
#pragma once

#include <mwcdr/instrument.hpp>
#include <mwcdr/rtm/physics.hpp>

namespace mwcdr::rtm {

struct Level {
  double height;
  double pressure;
  double temperature;
  double vapour;     // hPa
  double cloud = 0;  // liquid, g/m3
};

// Cuts each layer into `parts`. The transfer is accurate for layers up to about 125 m.
std::vector<Level> subdivide(std::span<const Level> levels, int parts);

struct SpectralSample {
  double frequency;
  double weight;  // they sum to 1
};

// The midpoints of `count` equal slices of each passband.
std::vector<SpectralSample> passband_samples(const Channel& channel, int count);

class LineByLine {
 public:
  // Levels run upward from the surface.
  LineByLine(const Coefficients& coefficients, std::span<const Level> levels,
             std::vector<SpectralSample> samples);

  // From above a specular surface, reflected sky included.
  double brightness(double incidence, double emissivity, double skin_temperature) const;

 private:
  std::vector<SpectralSample> samples_;
  size_t levels_;
  std::vector<double> radiance_;       // by sample and level
  std::vector<double> optical_depth_;  // by sample and level, of the layer below
};

}  // namespace mwcdr::rtm
