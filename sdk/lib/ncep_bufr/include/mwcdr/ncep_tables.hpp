// The tables that NCEP's BUFR files carry in their first messages. Errors are BadInput.
#pragma once

#include <map>
#include <mwcdr/bufr_frames.hpp>
#include <string_view>

namespace mwcdr::ncep {

inline constexpr int kTableCategory = 11;

// A name of up to eight letters, held as a number so that it is quick to compare.
class Mnemonic {
 public:
  constexpr Mnemonic() = default;
  constexpr Mnemonic(const char* name) : Mnemonic(std::string_view(name)) {}
  constexpr explicit Mnemonic(std::string_view name) {
    for (const char letter : name.substr(0, name.find(' ')).substr(0, 8)) {
      letters_ = letters_ << 8 | static_cast<uint8_t>(letter);
    }
  }

  bool operator==(const Mnemonic&) const = default;
  // With "?" for whatever is no printable letter.
  std::string text() const;

 private:
  uint64_t letters_ = 0;
};

// Value = (stored + reference) / 10^scale.
struct Element {
  enum class Form { kNumber, kCode, kText };  // Operators change only numbers.

  Mnemonic name;
  int width;  // bits
  int scale = 0;
  double reference = 0;
  Form form = Form::kNumber;
  // In a layout: this is a count, and so many of the elements that follow are repeated that often.
  size_t repeats = 0;
};

// The elements of a subset in order, with sequences, fixed repetitions and operators worked out.
using Layout = std::vector<Element>;

// Descriptors are numbers FXXYYY.
class Tables {
 public:
  // Entries may refer to those of later messages.
  void read(const BufrFrame& table_message);
  void add_element(int descriptor, const Element& element);
  void add_sequence(int descriptor, Mnemonic name, std::vector<int> members);

  // Of a data message's sequence, this is its type, such as NC021023.
  Mnemonic name_of(int sequence) const;
  Layout layout_of(int sequence) const;

 private:
  struct Sequence {
    Mnemonic name;
    std::vector<int> members;
  };
  class Expander;

  const Sequence& sequence(int descriptor) const;

  std::map<int, Element> elements_;
  std::map<int, Sequence> sequences_;
};

}  // namespace mwcdr::ncep
