// Paints values into a raster, and gives it colours, coastlines and a scale.
#include "map_figure.hpp"

#include <fmt/core.h>
#include <png.h>

#include <array>
#include <cmath>
#include <mwcdr/surface.hpp>

#include "chart.hpp"
#include "html.hpp"

namespace mwcdr::report {
namespace {

constexpr int kShades = 64;  // colour 0 is for missing values, and these follow
constexpr double kPixelsPerDegree = Raster::kHeight / 180.0;

// Red, green and blue of each colour. The stops are ColorBrewer's RdBu and YlGnBu, and viridis.
std::vector<uint8_t> colour_map(Palette palette) {
  using Stops = std::array<unsigned, 7>;
  const Stops stops =
      palette == Palette::kDiverging
          ? Stops{0x2166ac, 0x67a9cf, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xef8a62, 0xb2182b}
      : palette == Palette::kAmount
          ? Stops{0xffffcc, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x0c2c84}
          : Stops{0x440154, 0x443983, 0x31688e, 0x21918c, 0x35b779, 0x90d743, 0xfde725};
  std::vector<uint8_t> colours = {0xd4, 0xd7, 0xdc};
  for (int shade = 0; shade < kShades; ++shade) {
    const double place = (shade + 0.5) / kShades * (stops.size() - 1);
    const auto stop = static_cast<size_t>(place);
    for (const int shift : {16, 8, 0}) {
      const double from = stops[stop] >> shift & 255;
      const double to = stops[stop + 1] >> shift & 255;
      colours.push_back(
          static_cast<uint8_t>(std::lround(std::lerp(from, to, place - std::floor(place)))));
    }
  }
  return colours;
}

std::string base64(std::span<const uint8_t> bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += 3) {
    unsigned bits = 0;
    for (size_t i = at; i < at + 3; ++i) bits = bits << 8 | (i < bytes.size() ? bytes[i] : 0);
    for (size_t i = 0; i < 4; ++i)
      text += at + i <= bytes.size() ? kDigits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::string png_address(const std::vector<uint8_t>& pixels, size_t width, Palette palette) {
  const std::vector<uint8_t> colours = colour_map(palette);
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = width;
  image.height = pixels.size() / width;
  image.format = PNG_FORMAT_RGB_COLORMAP;
  image.colormap_entries = kShades + 1;
  std::vector<uint8_t> bytes(2 * pixels.size() + 4096);
  png_alloc_size_t size = bytes.size();
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, colours.data()) ==
      0) {
    throw Error(fmt::format("cannot encode a map: {}", image.message));
  }
  return "data:image/png;base64," + base64({bytes.data(), size});
}

// Leaves out the extreme hundredths, so that a few pixels do not take the whole scale.
Range colour_range(std::vector<float> values, Palette palette) {
  std::erase_if(values, [palette](float value) {
    return std::isnan(value) || (palette == Palette::kAmount && value <= 0);
  });
  if (values.empty()) return {0, 1};
  const auto ranked = [&](size_t rank) -> double {
    std::nth_element(values.begin(), values.begin() + rank, values.end());
    return values[rank];
  };
  const Range range{ranked(values.size() / 100), ranked(values.size() - 1 - values.size() / 100)};
  const double reach = std::max({-range.low, range.high, 1e-3});
  if (palette == Palette::kDiverging) return {-reach, reach};
  if (palette == Palette::kAmount) return {0, reach};
  return range.high > range.low ? range : Range{range.low - 0.5, range.high + 0.5};
}

std::string colour_scale(Range range, Palette palette, std::string_view units) {
  std::vector<uint8_t> shades(kShades);
  for (int shade = 0; shade < kShades; ++shade) shades[shade] = shade + 1;
  std::string svg = fmt::format(
      R"(<image x="100" y="256" width="340" height="10" preserveAspectRatio="none" href="{}"/><text x="270" y="302" text-anchor="middle">{}</text>)",
      png_address(shades, kShades, palette), escaped(units));
  for (const auto& [value, label] : ticks(range, 5)) {
    svg += fmt::format(
        R"(<path d="M{0:.1f} 266v4" stroke="#3b4554"/><text x="{0:.1f}" y="284" text-anchor="middle">{1}</text>)",
        100 + 340 * (value - range.low) / (range.high - range.low), label);
  }
  return svg;
}

std::string degree_labels() {
  std::string svg;
  for (int latitude = -60; latitude <= 60; latitude += 30) {
    svg += fmt::format(R"(<text x="41" y="{}" text-anchor="end">{}°{}</text>)",
                       121.5 - 1.25 * latitude, std::abs(latitude),
                       latitude < 0   ? "S"
                       : latitude > 0 ? "N"
                                      : "");
  }
  for (int longitude = -120; longitude <= 120; longitude += 60) {
    svg += fmt::format(R"(<text x="{}" y="245" text-anchor="middle">{}°{}</text>)",
                       270 + 1.25 * longitude, std::abs(longitude),
                       longitude < 0   ? "W"
                       : longitude > 0 ? "E"
                                       : "");
  }
  return svg;
}

// The pixels from `first` to `second` have their centres within the interval, given in pixels.
std::pair<int, int> pixels_within(double middle, double half) {
  const int first = static_cast<int>(std::ceil(middle - half - 0.5));
  const int last = static_cast<int>(std::ceil(middle + half - 0.5)) - 1;
  const int own = static_cast<int>(std::floor(middle));
  return first <= last ? std::pair(first, last) : std::pair(own, own);
}

}  // namespace

void Raster::paint(double latitude, double longitude, double half_height, double half_width,
                   float value) {
  if (!(std::abs(latitude) <= 90 && std::abs(longitude) <= 360) || !std::isfinite(value)) return;
  const auto [top, bottom] = pixels_within((90 - latitude) * kPixelsPerDegree,
                                           std::fmin(half_height, 90) * kPixelsPerDegree);
  const auto [left, right] = pixels_within((longitude + 900) * kPixelsPerDegree,
                                           std::fmin(half_width, 180) * kPixelsPerDegree);
  for (int row = std::max(top, 0); row <= std::min(bottom, kHeight - 1); ++row) {
    for (int column = left; column <= right; ++column) {
      const int at = row * kWidth + column % kWidth;
      means_[at] += (value - means_[at]) / ++counts_[at];
    }
  }
}

void Raster::paint(const Axes& axes, std::span<const float> map) {
  const double half_width = axes.cell_width() / 2;
  auto value = map.begin();
  for (size_t row = 0; row < axes.latitude.size(); ++row) {
    const double south = axes.latitude_edge(row);
    const double half = (axes.latitude_edge(row + 1) - south) / 2;
    for (const double longitude : axes.longitude)
      paint(south + half, longitude, half, half_width, *value++);
  }
}

std::vector<float> Raster::means() const {
  std::vector<float> values = means_;
  for (size_t i = 0; i < values.size(); ++i) values[i] = counts_[i] > 0 ? values[i] : kMissing;
  return values;
}

std::string coastlines(const Context& context) {
  const LandMask& mask = land_mask(context);
  const auto is_land = [&](int row, int column) {
    return mask.is_land(90 - (row + 0.5) / kPixelsPerDegree,
                        (column + 0.5) / kPixelsPerDegree - 180);
  };
  // Marching squares, in half pixels: join the middles of the sides whose ends differ.
  std::string path;
  for (int row = 0; row + 1 < Raster::kHeight; ++row) {
    for (int column = 0; column + 1 < Raster::kWidth; ++column) {
      const std::array corners = {is_land(row, column), is_land(row, column + 1),
                                  is_land(row + 1, column + 1), is_land(row + 1, column)};
      constexpr std::array kAcross = {2, 3, 2, 1};
      constexpr std::array kDown = {1, 2, 3, 2};
      int start = -1;
      for (int side = 0; side < 4; ++side) {
        if (corners[side] == corners[(side + 1) % 4]) continue;
        if (start >= 0) {
          path += fmt::format("M{} {}l{} {}", 2 * column + kAcross[start], 2 * row + kDown[start],
                              kAcross[side] - kAcross[start], kDown[side] - kDown[start]);
        }
        start = start < 0 ? side : -1;
      }
    }
  }
  return R"(<svg width="0" height="0" style="position:absolute"><defs><path id="coast" fill="none" stroke="#1c2430" stroke-width="1.5" stroke-linecap="round" d=")" +
         path + "\"/></defs></svg>\n";
}

std::string map_html(const Raster& raster, Palette palette, std::string_view units) {
  const std::vector<float> values = raster.means();
  if (std::all_of(values.begin(), values.end(), [](float value) { return std::isnan(value); }))
    return {};
  const Range range = colour_range(values, palette);
  std::vector<uint8_t> pixels(values.size());
  for (size_t i = 0; i < values.size(); ++i) {
    const double shade = kShades * (values[i] - range.low) / (range.high - range.low);
    if (!std::isnan(shade)) pixels[i] = 1 + static_cast<int>(std::clamp(shade, 0.0, kShades - 1.0));
  }
  return fmt::format(
      R"svg(<svg viewBox="0 0 500 308" role="img" aria-label="World map, in {}"><image x="45" y="4" width="450" height="225" href="{}"/>)svg"
      R"svg(<use href="#coast" transform="translate(45 4) scale(.3125)"/><path d="M45 4h450v225H45z" fill="none" stroke="#98a1ad"/>{}{}</svg>)svg",
      escaped(units), png_address(pixels, Raster::kWidth, palette), degree_labels(),
      colour_scale(range, palette, units));
}

}  // namespace mwcdr::report
