// Scales a chart's axes, chooses their ticks, and draws its lines and error bands.
#include "chart.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "html.hpp"

namespace mwcdr::report {
namespace {

constexpr double kChartWidth = 500;

// Where values fall in the picture.
struct Frame {
  Range x, y;
  double left, bottom;
  double right = kChartWidth - 16;
  double top = 8;

  double across(double value) const {
    return left + (value - x.low) / (x.high - x.low) * (right - left);
  }
  double down(double value) const {
    return bottom + (value - y.low) / (y.high - y.low) * (top - bottom);
  }
  std::string point(double at, double value) const {
    return fmt::format("{:.1f} {:.1f}", across(at), down(value));
  }
};

Range padded(Range range, double share, double least_width) {
  if (std::isnan(range.low)) return {0, 1};
  const double width = range.high - range.low;
  const double margin = std::max(share * width, (least_width - width) / 2);
  return {range.low - margin, range.high + margin};
}

std::string draw_band(const Curve& curve, const Frame& frame) {
  std::string path;
  std::string back;
  for (size_t i = 0; i <= curve.spread.size(); ++i) {
    if (i < curve.spread.size() && std::isfinite(curve.y[i] + curve.spread[i])) {
      path += (back.empty() ? "M" : "L") + frame.point(curve.x[i], curve.y[i] + curve.spread[i]);
      back.insert(0, "L" + frame.point(curve.x[i], curve.y[i] - curve.spread[i]));
    } else {
      path += std::exchange(back, {});
    }
  }
  return path.empty() ? ""
                      : fmt::format(R"(<path d="{}" fill="{}" opacity=".2"/>)", path, curve.colour);
}

std::string draw_line(const Curve& curve, const Frame& frame) {
  const auto has = [&](size_t i) {
    return i < curve.y.size() && std::isfinite(curve.x[i] + curve.y[i]);
  };
  std::string path;
  std::string dots;
  for (size_t i = 0; i < curve.y.size(); ++i) {
    if (!has(i)) continue;
    if (has(i - 1) || has(i + 1)) {
      path += (has(i - 1) ? "L" : "M") + frame.point(curve.x[i], curve.y[i]);
    } else {
      dots += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3" fill="{}"/>)",
                          frame.across(curve.x[i]), frame.down(curve.y[i]), curve.colour);
    }
  }
  if (path.empty()) return dots;
  return fmt::format(
      R"(<path d="{}" fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round"/>{})", path,
      curve.colour, curve.width, dots);
}

std::string draw_axes(const Chart& chart, const Frame& frame) {
  std::string svg;
  auto levels = chart.rows.empty() ? ticks(frame.y, 5) : decltype(ticks({}, 0))();
  for (size_t i = 0; i < chart.rows.size(); ++i)
    levels.emplace_back(-static_cast<double>(i), chart.rows[i]);
  for (const auto& [value, label] : levels) {
    svg += fmt::format(
        R"(<path d="M{} {:.1f}H{}" stroke="{}"/><text x="{}" y="{:.1f}" text-anchor="end">{}</text>)",
        frame.left, frame.down(value), frame.right,
        value == 0 && chart.rows.empty() ? "#98a1ad" : "#e9ecf0", frame.left - 6,
        frame.down(value) + 4, escaped(label));
  }
  for (const auto& [value, label] : ticks(frame.x, 6)) {
    svg += fmt::format(
        R"(<path d="M{0:.1f} {1}V{2}" stroke="#e9ecf0"/><text x="{0:.1f}" y="{3}" text-anchor="middle">{4}</text>)",
        frame.across(value), frame.top, frame.bottom + 4, frame.bottom + 18, label);
  }
  return svg +
         fmt::format(
             R"svg(<text x="{}" y="{}" text-anchor="middle">{}</text><text transform="translate(13 {}) rotate(-90)" text-anchor="middle">{}</text>)svg",
             (frame.left + frame.right) / 2, frame.bottom + 36, escaped(chart.x_label),
             (frame.top + frame.bottom) / 2, escaped(chart.y_label));
}

}  // namespace

void Range::include(double value) {
  if (!std::isfinite(value)) return;
  low = std::fmin(low, value);
  high = std::fmax(high, value);
}

Curve curve_of(const Series& series, std::string colour, std::string label) {
  Curve curve{.y = series.values, .colour = std::move(colour), .label = std::move(label)};
  for (size_t i = 0; i < series.values.size(); ++i) curve.x.push_back((series.month(i) + 0.5) / 12);
  return curve;
}

std::string nth_colour(size_t index) {
  // Okabe and Ito's colours, then some of Paul Tol's: both suit colour-blind readers.
  constexpr std::array kColours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                                   "#56b4e9", "#332288", "#999933", "#882255", "#44aa99",
                                   "#555555", "#aa4499", "#117733", "#cc6677", "#000000"};
  return kColours[index % kColours.size()];
}

std::vector<std::pair<double, std::string>> ticks(Range range, int count) {
  std::vector<std::pair<double, std::string>> result;
  const double rough = (range.high - range.low) / count;
  if (!(rough > 0) || std::isinf(rough)) return result;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  const double step = power * (rough > 7 * power     ? 10
                               : rough > 3.2 * power ? 5
                               : rough > 1.4 * power ? 2
                                                     : 1);
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
  const double first = std::ceil(range.low / step - 1e-9);
  for (int i = 0; i < 3 * count && (first + i) * step <= range.high + 1e-9 * step; ++i) {
    result.emplace_back((first + i) * step, fixed((first + i) * step, decimals));
  }
  return result;
}

std::string Chart::html() const {
  Frame frame{x, y, rows.empty() ? 66.0 : 84.0,
              std::max(232.0, 16.0 * static_cast<double>(rows.size()))};
  for (const Curve& curve : curves) {
    for (size_t i = 0; i < curve.y.size(); ++i) {
      if (std::isnan(curve.y[i])) continue;
      frame.x.include(curve.x[i]);
      const double spread = curve.spread.empty() ? 0 : std::fmax(curve.spread[i], 0);
      frame.y.include(curve.y[i] - spread);
      frame.y.include(curve.y[i] + spread);
    }
  }
  frame.x = padded(frame.x, 0.015, 5);
  frame.y = padded(frame.y, 0.06, 0.01);
  std::string svg = draw_axes(*this, frame);
  std::string legend;
  for (const Curve& curve : curves) {
    svg += draw_band(curve, frame) + draw_line(curve, frame);
    if (!curve.label.empty())
      legend += fmt::format(R"(<span><i style="background:{}"></i>{}</span>)", curve.colour,
                            escaped(curve.label));
  }
  return fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{} against {}">{}</svg>{})",
                     kChartWidth, frame.bottom + 42,
                     escaped(y_label.empty() ? "Satellite" : y_label), escaped(x_label), svg,
                     group("legend", legend));
}

}  // namespace mwcdr::report
