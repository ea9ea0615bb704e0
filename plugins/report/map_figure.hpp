// World maps: a PNG within an SVG that has the coastlines, axes and colour scale.
#pragma once

#include <mwcdr/map_series.hpp>

namespace mwcdr::report {

enum class Palette {
  kDiverging,   // about zero
  kSequential,  // over the range of the data
  kAmount,      // from zero
};

// The mean of what has been painted on each half-degree pixel.
class Raster {
 public:
  static constexpr int kHeight = 360;
  static constexpr int kWidth = 720;

  // Paints the pixels whose centres lie in a box, or the one that holds its middle. In degrees.
  void paint(double latitude, double longitude, double half_height, double half_width, float value);
  // The axes may be in any order of longitude.
  void paint(const Axes& axes, std::span<const float> map);
  // From the north-west corner, at 180 W; NaN where nothing was painted.
  std::vector<float> means() const;

 private:
  std::vector<float> means_ = std::vector<float>(size_t{kHeight} * kWidth);
  std::vector<float> counts_ = means_;
};

// To stand once in the page, before any map.
std::string coastlines(const Context& context);
// "" if nothing was painted.
std::string map_html(const Raster& raster, Palette palette, std::string_view units);

}  // namespace mwcdr::report
