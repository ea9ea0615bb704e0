// The terms of a merge's error model: curves for those that vary with latitude, tables for the
// rest.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>

#include "chart.hpp"
#include "html.hpp"
#include "sections.hpp"

namespace mwcdr::report {
namespace {

constexpr std::array<const char*, 2> kSurfaceNames = {"ocean", "land"};

std::string capitalised(const std::string& text) {
  return upper(text.substr(0, 1)) + text.substr(std::min<size_t>(text.size(), 1));
}

std::string with_units(const std::string& text, const FittedTerm& term) {
  return term.units.empty() || term.units == "1" ? text : fmt::format("{} ({})", text, term.units);
}

// Some of a term's columns, drawn as one curve: a single one as it is, several as their amplitude.
struct Quantity {
  std::vector<double> profile(const FittedTerm& term, size_t group, size_t surface) const {
    const size_t rows = term.width / kSurfaceNames.size();
    std::vector<double> values(rows);
    for (const size_t column : columns) {
      const auto own = term.of(term.values, group, column).subspan(surface * rows, rows);
      for (size_t row = 0; row < rows; ++row) {
        values[row] = columns.size() == 1 ? own[row] : std::hypot(values[row], own[row]);
      }
    }
    return values;
  }

  std::string axis;
  std::string remark;
  std::vector<size_t> columns;
};

std::vector<Quantity> quantities_of(const FittedTerm& term) {
  if (term.columns.empty()) return {{capitalised(term.label), "", {0}}};
  std::vector<Quantity> each;
  Quantity amplitude{"Amplitude", "of " + join(term.amplitude, " and "), {}};
  for (size_t i = 0; i < term.columns.size(); ++i) {
    each.push_back({term.columns[i], term.columns[i], {i}});
    if (std::ranges::count(term.amplitude, term.columns[i]) > 0) amplitude.columns.push_back(i);
  }
  return amplitude.columns.empty() ? each : std::vector{amplitude};
}

// "" if no curve has a value.
std::string latitude_curves(const std::string& title, std::string_view remark,
                            const std::string& label, std::vector<Curve> curves) {
  std::erase_if(curves, [](const Curve& curve) { return Series{0, 1, curve.y}.count() == 0; });
  if (curves.empty()) return {};
  return figure(title, remark, Chart{"Latitude (degrees north)", label, curves, {-90, 90}}.html());
}

std::string family_curves(const MergeParameters& merge, const FittedTerm& term,
                          const Quantity& quantity, const std::vector<double>& latitude) {
  std::vector<Curve> curves;
  for (size_t family = 0; family < merge.families.size(); ++family) {
    for (size_t surface = 0; surface < kSurfaceNames.size(); ++surface) {
      curves.push_back({latitude,
                        quantity.profile(term, family, surface),
                        {},
                        nth_colour(curves.size()),
                        merge.families[family] + ", " + kSurfaceNames[surface]});
    }
  }
  return latitude_curves(capitalised(term.label), quantity.remark, with_units(quantity.axis, term),
                         curves);
}

std::string satellite_curves(const MergeParameters& merge, const FittedTerm& term,
                             const Quantity& quantity, const std::vector<double>& latitude) {
  std::string html;
  for (size_t surface = 0; surface < kSurfaceNames.size(); ++surface) {
    std::vector<Curve> curves(merge.satellites.size());
    for (size_t i = 0; i < curves.size(); ++i) {
      curves[i] = {latitude, quantity.profile(term, i, surface), {}, nth_colour(i)};
    }
    html += latitude_curves(
        capitalised(term.name) + " over " + kSurfaceNames[surface],
        quantity.remark + (quantity.remark.empty() ? "" : ", ") + "in the satellites' colours",
        with_units(quantity.axis, term), curves);
  }
  return html;
}

// At least four, and enough for three digits of the largest value.
int decimals_for(const FittedTerm& term) {
  double largest = 0;
  for (const double value : term.values) largest = std::fmax(largest, std::abs(value));
  return static_cast<int>(
      std::clamp(2 - std::floor(std::log10(largest > 0 ? largest : 1)), 4.0, 8.0));
}

// A row for each satellite or family, and a column for each global coefficient that they have.
std::vector<Names> factor_rows(const MergeParameters& merge, bool by_family) {
  const Names& groups = by_family ? merge.families : merge.satellites;
  std::vector<Names> rows = {{by_family ? "Family" : "Satellite"}};
  for (const std::string& name : groups) rows.push_back({name});
  for (const FittedTerm& term : merge.terms) {
    if (term.is_profile || term.is_by_family != by_family) continue;
    for (size_t k = 0; k < term.column_count(); ++k) {
      const std::string column = term.columns.empty() ? "" : ", " + term.columns[k];
      rows[0].push_back(with_units(capitalised(term.label) + column, term));
      for (size_t i = 0; i < groups.size(); ++i) {
        rows[i + 1].push_back(with_error(term.of(term.values, i, k)[0],
                                         term.of(term.errors, i, k)[0], decimals_for(term)));
      }
    }
  }
  return rows;
}

std::string factor_tables(const MergeParameters& merge) {
  constexpr const char* kRemark = "with standard errors; a dash was not fitted";
  std::vector<Names> rows = factor_rows(merge, false);
  rows[0].emplace_back("Drift (K/decade)");
  for (size_t i = 0; i < merge.satellites.size(); ++i) {
    rows[i + 1].push_back(with_error(merge.drift[i], merge.drift_error[i], 3));
  }
  const std::vector<Names> shared = factor_rows(merge, true);
  return figure("Factors", kRemark, table(rows)) +
         (shared[0].size() > 1 ? figure("Factors of each family", kRemark, table(shared)) : "");
}

std::string term_table(const MergeParameters& merge) {
  std::vector<Names> rows = {{"Term", "Variable", "Plugin"}};
  for (const FittedTerm& term : merge.terms) {
    if (Series{0, 1, term.values}.count() > 0)
      rows.push_back({term.name, term.variable, term.plugin});
  }
  return rows.size() > 1 ? figure("Terms removed", "and where to find them", table(rows)) : "";
}

}  // namespace

std::string term_figures(const MergeParameters& merge, const std::vector<double>& latitude) {
  std::string html;
  for (const FittedTerm& term : merge.terms) {
    if (!term.is_profile || term.width != kSurfaceNames.size() * latitude.size()) continue;
    for (const Quantity& quantity : quantities_of(term)) {
      html +=
          (term.is_by_family ? family_curves : satellite_curves)(merge, term, quantity, latitude);
    }
  }
  return html + factor_tables(merge) + term_table(merge);
}

}  // namespace mwcdr::report
