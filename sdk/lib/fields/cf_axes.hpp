// The axes of a NetCDF variable: CF conventions, chapters 4 and 5, and the habits of data centres.
#pragma once

#include <mwcdr/fields.hpp>
#include <mwcdr/netcdf.hpp>

namespace mwcdr::cf {

enum Axis : uint8_t { kTime, kLevel, kLatitude, kLongitude, kAxes };

struct Coordinate {
  std::string variable{};  // "" if there is none
  int place = -1;          // among the field's dimensions; -1 if it is scalar
};

struct Layout {
  std::array<Coordinate, kAxes> axes{};
  std::string forecast_start{};  // a variable, where `axes` has the time of validity

  bool is_on_grid() const { return axes[kLatitude].place >= 0 && axes[kLongitude].place >= 0; }
};

// By their attributes and units, and only failing those by their names.
Layout find_layout(const NetcdfFile& file, const std::string& variable);

// These throw BadInput.
std::vector<TimeStep> read_times(const NetcdfFile& file, const Layout& layout);
// Sets the field's levels, and any assumption about them.
void read_levels(const NetcdfFile& file, const Layout& layout, MapField& field);

// Sets the statistic of a field that has its times, and any assumption or doubt about them.
void judge_times(const NetcdfFile& file, const Layout& layout, MapField& field);
// The variable that a parametric coordinate names for a term such as "ps"; "" if there is none.
std::string formula_term(const NetcdfFile& file, const std::string& coordinate,
                         const std::string& term);

// In lower case; a variable's name also without its group.
std::string plain_name(const std::string& variable);
std::string plain_text(const NetcdfFile& file, const char* attribute, const std::string& variable);
inline bool contains(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

}  // namespace mwcdr::cf
