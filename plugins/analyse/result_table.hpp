// A table of results, and its forms as text, CSV and JSON.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr::analyse {

struct Cell {
  Cell(std::string words) : text(std::move(words)) {}
  Cell(const char* words) : text(words) {}
  Cell(double value) : number(value), decimals(6) {}
  Cell(int value) : number(value), decimals(0) {}

  std::string text;
  double number = 0;
  int decimals = -1;  // for text
};

struct ResultTable {
  std::string name;   // of its file, and its key in JSON
  std::string title;  // above it, as text
  Names columns;
  std::vector<std::vector<Cell>> rows{};
  std::string own_text{};  // if not empty, its form as text

  // Aligned. A column of text that is empty throughout is left out.
  std::string as_text() const;
  // Text that a spreadsheet would take for a formula gets a leading apostrophe.
  std::string as_csv() const;
};

// One object: the cells of the first table's first row, and then each table as a list of rows.
std::string json_document(const std::vector<ResultTable>& tables);

}  // namespace mwcdr::analyse
