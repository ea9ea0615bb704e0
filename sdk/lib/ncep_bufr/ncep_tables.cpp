// Reads table messages as NCEPLIBS-bufr writes them, and expands a sequence into its elements.
#include <fmt/core.h>

#include <charconv>
#include <mwcdr/error.hpp>
#include <mwcdr/ncep_tables.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::ncep {
namespace {

// Section 4 of a table message, which is all whole bytes.
class TableText {
 public:
  explicit TableText(Bytes data) : rest_(as_characters(data)) {}

  std::string_view take(size_t length) {
    if (length > rest_.size()) throw BadInput("a table message has fewer entries than it counts");
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return taken;
  }
  int count() { return static_cast<uint8_t>(take(1).front()); }
  // Blanks may lie around the sign.
  int64_t integer(size_t length) {
    std::string digits(take(length));
    std::erase(digits, ' ');
    const char* end = digits.data() + digits.size();
    int64_t value = 0;
    const auto read = std::from_chars(digits.data() + digits.starts_with('+'), end, value);
    if (read.ec != std::errc() || read.ptr != end) {
      throw BadInput("a table message has other text where a number should be");
    }
    return value;
  }
  int small_integer(size_t length) { return static_cast<int>(integer(length)); }

 private:
  std::string_view rest_;
};

Element::Form form_of(std::string_view unit) {
  if (unit.starts_with("CCITT")) return Element::Form::kText;
  const bool is_code = unit.starts_with("CODE") || unit.starts_with("FLAG");
  return is_code ? Element::Form::kCode : Element::Form::kNumber;
}

}  // namespace

std::string Mnemonic::text() const {
  std::string name;
  for (uint64_t rest = letters_; rest != 0; rest >>= 8) {
    const auto letter = static_cast<uint8_t>(rest);
    name.insert(name.begin(), letter > ' ' && letter <= '~' ? static_cast<char>(letter) : '?');
  }
  return name;
}

void Tables::read(const BufrFrame& table_message) {
  const int version = table_message.subcategory;
  if (version > 1) throw BadInput(fmt::format("its tables are of the unknown version {}", version));
  const size_t title = version == 0 ? 32 : 64;  // the mnemonic, and words for people
  TableText text(table_message.data);
  for (int types = text.count(); types > 0; --types) text.take(3 + title);
  for (int elements = text.count(); elements > 0; --elements) {
    const int descriptor = text.small_integer(6);
    const Mnemonic name(text.take(title));
    const Element::Form form = form_of(text.take(24));
    const int scale = text.small_integer(4);
    const auto reference = static_cast<double>(text.integer(11));
    add_element(descriptor, {name, text.small_integer(3), scale, reference, form});
  }
  for (int sequences = text.count(); sequences > 0; --sequences) {
    const int descriptor = text.small_integer(6);
    const Mnemonic name(text.take(title));
    std::vector<int> members(text.count());
    for (int& member : members) {
      member = version == 0 ? bufr_descriptor(text.small_integer(5)) : text.small_integer(6);
    }
    add_sequence(descriptor, name, std::move(members));
  }
}

void Tables::add_element(int descriptor, const Element& element) {
  elements_.insert_or_assign(descriptor, element);
}

void Tables::add_sequence(int descriptor, Mnemonic name, std::vector<int> members) {
  sequences_.insert_or_assign(descriptor, Sequence{name, std::move(members)});
}

const Tables::Sequence& Tables::sequence(int descriptor) const {
  const auto found = sequences_.find(descriptor);
  if (found == sequences_.end()) {
    throw BadInput(fmt::format("its tables lack the sequence {:06}", descriptor));
  }
  return found->second;
}

Mnemonic Tables::name_of(int descriptor) const { return sequence(descriptor).name; }

class Tables::Expander {
 public:
  explicit Expander(const Tables& tables) : tables_(tables) {}

  void expand(std::span<const int> members, int depth) {
    constexpr int kDeepest = 20;
    if (depth > kDeepest) throw BadInput("a sequence in its tables holds itself, or is too deep");
    while (!members.empty()) {
      const int descriptor = take(members, 1).front();
      const int x = descriptor / 1000 % 100;
      const int y = descriptor % 1000;
      if (const int bits = count_width(descriptor)) {
        repeat_by_count(bits, take(members, 1), depth);
      } else if (descriptor / 100000 == 1 && y == 0) {
        const int width = element(take(members, 1).front()).width;
        repeat_by_count(width, take(members, x), depth);
      } else if (descriptor / 100000 == 1) {
        const std::span<const int> repeated = take(members, x);
        for (int time = 0; time < y; ++time) expand(repeated, depth + 1);
      } else if (descriptor / 100000 == 2) {
        take_operator(x, y);
      } else if (descriptor / 100000 == 3) {
        expand(tables_.sequence(descriptor).members, depth + 1);
      } else {
        add(changed(element(descriptor)));
      }
    }
  }

  Layout layout;

 private:
  // NCEP's own descriptors of delayed repetition, which apply to the next one. 0 for any other.
  static int count_width(int descriptor) {
    if (descriptor == 360002 || descriptor == 360003) return 8;
    return descriptor == 360001 ? 16 : descriptor == 360004 ? 1 : 0;
  }

  // All the work passes here, so this is where it is bounded.
  std::span<const int> take(std::span<const int>& members, size_t count) {
    constexpr int kMostSteps = 5000;  // A sounder's type takes under a hundred.
    if (++steps_ > kMostSteps) throw BadInput("a sequence in its tables is absurdly long");
    if (count == 0 || count > members.size()) {
      throw BadInput("a sequence in its tables repeats nothing");
    }
    const std::span<const int> taken = members.first(count);
    members = members.subspan(count);
    return taken;
  }

  const Element& element(int descriptor) const {
    const auto found = tables_.elements_.find(descriptor);
    if (found == tables_.elements_.end()) {
      throw BadInput(fmt::format("its tables lack the element {:06}", descriptor));
    }
    return found->second;
  }

  void repeat_by_count(int width, std::span<const int> repeated, int depth) {
    const size_t place = layout.size();
    add({"COUNT", width});
    expand(repeated, depth + 1);
    layout[place].repeats = layout.size() - place - 1;
    if (layout[place].repeats == 0) throw BadInput("a sequence in its tables repeats nothing");
  }

  void take_operator(int x, int y) {
    const int change = y == 0 ? 0 : y - 128;
    if (x == 1) {
      more_bits_ = change;
    } else if (x == 2) {
      more_scale_ = change;
    } else if (x == 7) {
      more_digits_ = y;
    } else {
      throw BadInput(
          fmt::format("its tables use the operator 2{:02}{:03}, which is not read", x, y));
    }
  }

  Element changed(Element element) const {
    if (element.form != Element::Form::kNumber) return element;
    element.width += more_bits_ + (10 * more_digits_ + 2) / 3;
    element.scale += more_scale_ + more_digits_;
    element.reference *= std::pow(10.0, more_digits_);
    return element;
  }

  void add(const Element& element) {
    const int widest = element.form == Element::Form::kText ? 999 : 32;
    if (element.width < 1 || element.width > widest || std::abs(element.scale) > 15 ||
        !(std::abs(element.reference) < 1e15)) {
      throw BadInput(fmt::format("its tables give {} {} bits, the scale {} and the reference {}",
                                 element.name.text(), element.width, element.scale,
                                 element.reference));
    }
    layout.push_back(element);
  }

  const Tables& tables_;
  int steps_ = 0;
  int more_bits_ = 0;
  int more_scale_ = 0;
  int more_digits_ = 0;
};

Layout Tables::layout_of(int descriptor) const {
  Expander expander(*this);
  expander.expand(sequence(descriptor).members, 0);
  return std::move(expander.layout);
}

}  // namespace mwcdr::ncep
