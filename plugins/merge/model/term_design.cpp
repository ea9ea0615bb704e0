// The defaults and limits of mwcdr_term_design.
#include "model/term_design.hpp"

#include <cctype>
#include <cmath>
#include <mwcdr/text.hpp>

namespace mwcdr::merge {
namespace {

constexpr size_t kMostColumns = 64;

std::string text_or(const char* text, const std::string& fallback) {
  return text != nullptr && *text != 0 ? text : fallback;
}

template <class Number>
Number number_or(Number number, Number fallback) {
  return number != 0 ? number : fallback;
}

bool is_variable_name(const std::string& name) {
  return std::isalpha(static_cast<unsigned char>(name[0])) != 0 &&
         std::ranges::all_of(
             name, [](unsigned char letter) { return letter == '_' || std::isalnum(letter) != 0; });
}

bool is_odd_row_count(int rows) { return rows > 0 && rows % 2 == 1; }

void require(bool holds, const char* demand) {
  if (!holds) throw Error(demand);
}

void check_values(const TermDesign& design, const Names& columns) {
  require(is_variable_name(design.variable), "its variable must be letters, digits and _");
  require(columns.size() <= kMostColumns, "it may have at most 64 columns");
  for (const std::string& column : split(design.amplitude)) {
    require(std::ranges::count(columns, column) == 1, "its amplitude must name its columns");
  }
  require(design.flags < 2 * MWCDR_TERM_SEASONAL, "it has an unknown flag");
  require(design.group >= 0 && design.group <= MWCDR_GROUP_FAMILY, "its group is unknown");
  require(design.basis >= 0 && design.basis <= MWCDR_BASIS_MAP, "its kind of basis is unknown");
  require(design.fit >= 0 && design.fit <= MWCDR_FIT_PATTERN, "its kind of fit is unknown");
  require(design.surfaces >= 0 && design.surfaces <= MWCDR_SURFACES_APART,
          "its surfaces are unknown");
  require(design.latitude > 0 && design.latitude <= 90, "its latitude must be from 0 to 90");
  require(design.band_rows == MWCDR_ALL_ROWS || is_odd_row_count(design.band_rows),
          "its band_rows must be odd");
  require(is_odd_row_count(design.boxcar_rows), "its boxcar_rows must be odd");
  require(std::ranges::all_of(design.prior, [](double size) { return size >= 1e-100; }),
          "its prior must be above 0");
  require(design.pull >= 0 && design.pull <= 1e100, "its pull must be finite, and not negative");
  require(design.fewest_months > 0 && design.largest_error > 0,
          "the limits of its test of support must be above 0");
}

void check_combination(const TermDesign& design, size_t columns) {
  const bool is_relative = (design.flags & MWCDR_TERM_RELATIVE) != 0;
  require(!is_relative || design.group == MWCDR_GROUP_SATELLITE,
          "a relative term must be by satellite");
  require((design.flags & MWCDR_TERM_OFFSETS) == 0 || design.fit == MWCDR_FIT_BANDS,
          "offsets must be fitted by bands");
  require(design.fit != MWCDR_FIT_PATTERN ||
              (is_relative && columns == 1 && design.basis == MWCDR_BASIS_PROFILE),
          "a fit by pattern needs a relative term of one column, whose basis is a profile");
}

}  // namespace

TermDesign checked_design(const mwcdr_term_design& given, const std::string& term_name) {
  std::string plain_name = term_name;
  std::ranges::replace(plain_name, '-', '_');
  const std::string label = text_or(given.label, term_name);
  const Names columns = split(text_or(given.columns, ""));
  const size_t count = std::max<size_t>(columns.size(), 1);
  TermDesign design{
      .flags = given.flags | ((given.flags & MWCDR_TERM_OFFSETS) != 0 ? MWCDR_TERM_RELATIVE : 0),
      .variable = text_or(given.variable, plain_name),
      .label = label,
      .long_name = text_or(given.long_name, label),
      .units = text_or(given.units, "1"),
      .quantity = text_or(given.quantity, "basis value"),
      .remedy = text_or(given.remedy, ""),
      .columns = join(columns, " "),
      .amplitude = text_or(given.amplitude, ""),
      .group = given.group,
      .basis = given.basis,
      .fit = given.fit,
      .surfaces = given.surfaces,
      .latitude = number_or(given.latitude, 50.0),
      .band_rows = number_or(given.band_rows, 1),
      .boxcar_rows = number_or(given.boxcar_rows, 1),
      .prior = std::vector<double>(2 * count, INFINITY),
      .pull = given.pull,
      .fewest_months = number_or<int64_t>(given.fewest_months, 4),
      .largest_error = number_or(given.largest_error, 0.2)};
  if (given.prior != nullptr) std::copy_n(given.prior, 2 * count, design.prior.begin());
  check_values(design, columns);
  check_combination(design, count);
  return design;
}

}  // namespace mwcdr::merge
