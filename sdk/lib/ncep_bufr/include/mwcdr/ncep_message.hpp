// A data message of NCEP's, compressed or not. Only the elements asked for are unpacked.
#pragma once

#include <mwcdr/ncep_tables.hpp>
#include <optional>

namespace mwcdr::ncep {

// The descriptor of a data message's sequence.
int sequence_of(const BufrFrame& frame);

// Where one occurrence of an element lies.
struct Column {
  const Element* element;
  size_t bit;          // from the start of the data if they are compressed, and else of a subset
  int step_width = 0;  // of the increments, if compressed
};

// It refers to the frame's bytes and to the layout. Errors are BadInput.
class Message {
 public:
  // Finds the elements, and checks that they account for all the data. With `last`, it stops at
  // that element, which is the quick way to see whether a message is wanted.
  Message(const BufrFrame& frame, const Layout& layout, Mnemonic last = {});

  size_t subsets() const { return subsets_; }
  // The first occurrence; null if there is none.
  const Column* find(Mnemonic name) const;
  std::vector<const Column*> find_all(Mnemonic name) const;

  // NaN where it is missing.
  double value(const Column& column, size_t subset) const;
  // One for each subset; all are NaN if `column` is null.
  void unpack(const Column* column, std::vector<double>& values) const;
  // The value, if all subsets have the same and it is not missing.
  std::optional<double> constant(const Column& column) const;

 private:
  // These two return false at `last_`.
  bool locate(std::span<const Element> elements);
  bool locate(const Element& element);
  uint64_t count_at(const Column& column) const;
  void find_subsets(bool counted, bool whole);
  void check_end(size_t bit) const;
  void unpack(const Column& column, size_t first, std::span<double> values) const;
  uint64_t bits_at(size_t bit, int width) const;

  Bytes data_;
  size_t subsets_;
  bool compressed_;
  Mnemonic last_;
  size_t end_ = 0;  // the bit after the elements found so far
  std::vector<Column> columns_;
  std::vector<size_t> starts_;  // the first bit of each subset, if not compressed
};

}  // namespace mwcdr::ncep
