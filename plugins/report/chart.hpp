// Line charts in SVG.
#pragma once

#include <mwcdr/series.hpp>

namespace mwcdr::report {

struct Curve {
  std::vector<double> x{};
  std::vector<double> y{};       // NaN leaves a gap
  std::vector<double> spread{};  // if not empty, a band of this half width is shaded
  std::string colour{};
  std::string label{};  // in the legend, if not empty
  double width = 1.5;
};

// Against the year, with a fraction.
Curve curve_of(const Series& series, std::string colour, std::string label = {});
std::string nth_colour(size_t index);

struct Range {
  double low = kMissing;
  double high = kMissing;

  void include(double value);
};

struct Chart {
  std::string x_label;
  std::string y_label;
  std::vector<Curve> curves{};
  Range x{};  // shown at the least
  Range y{};
  Names rows{};  // if not empty, the labels of y = 0, -1, -2, ..., in place of numbers

  std::string html() const;
};

// Round values within a range, about `count` of them, with their labels.
std::vector<std::pair<double, std::string>> ticks(Range range, int count);

}  // namespace mwcdr::report
