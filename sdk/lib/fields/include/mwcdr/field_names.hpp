// Knowing a quantity among the fields of a file, by the names and codes that a data file lists.
#pragma once

#include <mwcdr/fields.hpp>
#include <mwcdr/settings.hpp>
#include <optional>

namespace mwcdr {

struct FieldMatch {
  size_t rank = 0;          // the lowest is the best
  size_t level = 0;         // of a field at one height, its place among the levels
  bool is_general = false;  // by a name that fields at other heights have too
  bool is_guess = false;    // and the file does not say where it lies
};

class FieldName {
 public:
  // From a section with these keys, each of which may be absent:
  //   names, netcdf, standard_names  a variable's name, standard_name or long_name; * is any text
  //   general_names                  the same, for names that need the file to state the level
  //   level                          m above the ground; 0 if absent
  //   grib1, grib2                   as MapField::grib_codes
  FieldName(const Settings& section, bool on_levels);

  // From now on only the variable of this name will do.
  void choose(const std::string& variable);
  // By names and codes alone, for find_fields.
  bool may_be(const MapField& field) const;
  std::optional<FieldMatch> match(const MapField& field) const;
  // "sp, ps, ...", for a message.
  std::string some_names() const;

 private:
  std::optional<size_t> own_rank(const MapField& field) const;
  std::optional<size_t> place_of_height(const Levels& levels) const;

  Names names_;
  Names general_names_;
  std::array<std::vector<double>, 2> grib_codes_;
  double height_;
  bool on_levels_;
  bool chosen_ = false;
};

// Follows an option such as "temperature=TMP,humidity=SPFH", in which a name alone is that of the
// first quantity. Throws UsageError.
void choose_variables(const std::string& option, const Names& quantities,
                      std::span<FieldName> names);

}  // namespace mwcdr
