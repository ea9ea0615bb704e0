// Numbers as people and spreadsheets write them in tables.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace mwcdr {

// Takes a decimal point or comma, groups of thousands, and a minus that is typeset, trails or is a
// pair of brackets. NaN for an empty cell, "NA" and the like. The mark in "1,000" and "1.000" is
// taken for a decimal one, so use this to recognise numbers, and TypedNumbers to read them.
std::optional<double> typed_number(std::string_view cell);

// Reads the numbers of one table, whose other cells settle what "1,000" and "1.000" are.
class TypedNumbers {
 public:
  TypedNumbers() = default;
  TypedNumbers(char separator, size_t columns) : separator_(separator), columns_(columns) {}

  // Show it every cell of the table's body first.
  void learn(size_t column, std::string_view cell);
  // Throws BadInput, with the cell and the heading, for what is no number or could be either of
  // two.
  double read(size_t column, std::string_view cell, std::string_view heading) const;

 private:
  // The arrays are for the point and the comma.
  struct Habits {
    std::array<bool, 2> decimal{};   // it is plainly a decimal mark somewhere
    std::array<bool, 2> doubtful{};  // it could be either somewhere
    bool whole = false;              // a number has no mark
    bool large = false;              // one is plainly 100 or more
  };
  // None if the table does not say.
  std::optional<bool> groups_thousands(size_t column, size_t mark, std::string_view cell) const;

  char separator_ = ',';
  std::vector<Habits> columns_;
  Habits table_;
};

}  // namespace mwcdr
