// Joins a family to the record of those before it: Mears and Wentz 2009, 3e; RSS C-ATBD 3.2.4.
#pragma once

#include <mwcdr/monthly_arrays.hpp>
#include <mwcdr/zonal.hpp>

namespace mwcdr::merge {

inline constexpr int kJoinTerms = 5;  // as in annual_harmonics

// The record less the family, for each term and column.
struct Join {
  std::array<Map, kJoinTerms> terms;
  std::array<Map, kJoinTerms> errors;

  // Missing terms count as zero.
  Map offsets(int month) const;
};

// True if two annual harmonics fitted to these months hold for the whole year.
bool supports_harmonics(const std::vector<int>& months);
// A column whose months cannot support harmonics gets only the constant; one with none, nothing.
Join fit_join(const MonthlyArrays& record, const MonthlyArrays& family);
// For maps: gives cells without overlap the mean of the nearest row that has some, and then, if
// `degree` is not negative, keeps only the spherical harmonics up to it.
void complete_join(Join& join, int degree);
// Adds the offsets to the family, and averages it with the record.
void apply_join(MonthlyArrays& record, const MonthlyArrays& family, const Join& join);

}  // namespace mwcdr::merge
