// Walks a message's elements without unpacking them, and unpacks one when it is asked for.
#include <array>
#include <mwcdr/error.hpp>
#include <mwcdr/ncep_message.hpp>

namespace mwcdr::ncep {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
constexpr int kStepWidthBits = 6;
// With this descriptor first, each subset starts with its length in bytes, and ends with a count of
// padding bits and those bits.
constexpr int kByteCount = 63000;
constexpr int kByteCountBits = 16;
constexpr int kPadCountBits = 8;

constexpr uint64_t all_ones(int width) { return (uint64_t{1} << width) - 1; }

uint64_t from_big_endian(uint64_t word) {
  return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? word : __builtin_bswap64(word);
}

// One of the two factors is 1. Dividing gives the double that is nearest to the decimal value.
class Scaling {
 public:
  explicit Scaling(const Element& element) : reference_(element.reference) {
    static constexpr std::array<double, 16> kPowers = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    (element.scale > 0 ? divisor_ : factor_) = kPowers.at(std::abs(element.scale));
  }
  double operator()(uint64_t stored) const {
    return (static_cast<double>(static_cast<int64_t>(stored)) + reference_) * factor_ / divisor_;
  }

 private:
  double reference_;
  double factor_ = 1;
  double divisor_ = 1;
};

[[noreturn]] void refuse_misfit() { throw BadInput("its data do not fit its tables"); }

}  // namespace

int sequence_of(const BufrFrame& frame) {
  if (frame.descriptor != kByteCount || frame.descriptors.size() < 4) return frame.descriptor;
  return bufr_descriptor(Field<uint16_t>{2}.raw(frame.descriptors.data()));
}

Message::Message(const BufrFrame& frame, const Layout& layout, Mnemonic last)
    : data_(frame.data), subsets_(frame.subsets), compressed_(frame.compressed), last_(last) {
  const bool counted = !compressed_ && frame.descriptor == kByteCount;
  if (counted) end_ = kByteCountBits;
  // Subsets without a byte count can be told apart only by the length of all their elements.
  if (!compressed_ && !counted) last_ = {};
  columns_.reserve(layout.size());
  const bool whole = locate(layout);
  if (!compressed_) {
    find_subsets(counted, whole);
  } else if (whole) {
    check_end(end_);
  }
}

// Beyond the data it gives zeros, so that a walk need check its place only afterwards.
inline uint64_t Message::bits_at(size_t bit, int width) const {
  const size_t byte = bit / 8;
  uint64_t window = 0;
  if (byte + sizeof window <= data_.size()) {
    std::memcpy(&window, &data_[byte], sizeof window);
  } else if (byte < data_.size()) {
    std::memcpy(&window, &data_[byte], data_.size() - byte);
  }
  return from_big_endian(window) << bit % 8 >> (64 - width);
}

bool Message::locate(std::span<const Element> elements) {
  for (size_t i = 0; i < elements.size(); i += 1 + elements[i].repeats) {
    if (!locate(elements[i])) return false;
    if (elements[i].repeats == 0) continue;
    for (uint64_t count = count_at(columns_.back()); count > 0; --count) {
      if (!locate(elements.subspan(i + 1, elements[i].repeats))) return false;
    }
  }
  return true;
}

bool Message::locate(const Element& element) {
  constexpr size_t kMostColumns = 50000;
  if (columns_.size() == kMostColumns) throw BadInput("a subset has absurdly many elements");
  Column column{&element, end_};
  end_ += element.width;
  if (compressed_) {
    column.step_width = static_cast<int>(bits_at(end_, kStepWidthBits));
    if (element.form == Element::Form::kText) column.step_width *= 8;
    if (column.step_width > element.width) refuse_misfit();
    end_ += kStepWidthBits + column.step_width * subsets_;
  }
  if (end_ > data_.size() * 8) refuse_misfit();
  columns_.push_back(column);
  return last_ == Mnemonic() || element.name != last_;
}

uint64_t Message::count_at(const Column& column) const {
  if (column.step_width > 0) refuse_misfit();
  return bits_at(column.bit, column.element->width);
}

void Message::find_subsets(bool counted, bool whole) {
  starts_.resize(subsets_);
  size_t next = 0;
  for (size_t& start : starts_) {
    start = next;
    next += counted ? 8 * bits_at(start, kByteCountBits) : end_;
    if (next < start + end_ || next > data_.size() * 8) refuse_misfit();
    if (counted && whole &&
        next != start + end_ + kPadCountBits + bits_at(start + end_, kPadCountBits)) {
      refuse_misfit();
    }
  }
  check_end(next);
  for (const Column& column : columns_) {
    if (column.element->repeats == 0) continue;
    for (const size_t start : starts_) {
      if (bits_at(start + column.bit, column.element->width) != count_at(column)) {
        throw BadInput("its subsets differ in their layout");
      }
    }
  }
}

void Message::check_end(size_t bit) const {
  constexpr size_t kMostPadding = 64;  // bits
  if (data_.size() * 8 - bit >= kMostPadding) refuse_misfit();
}

const Column* Message::find(Mnemonic name) const {
  for (const Column& column : columns_) {
    if (column.element->name == name && column.element->form != Element::Form::kText)
      return &column;
  }
  return nullptr;
}

std::vector<const Column*> Message::find_all(Mnemonic name) const {
  std::vector<const Column*> found;
  for (const Column& column : columns_) {
    if (column.element->name == name && column.element->form != Element::Form::kText) {
      found.push_back(&column);
    }
  }
  return found;
}

// Compressed, an element is a base value, the width of the increments, and an increment for each
// subset. All ones is missing.
void Message::unpack(const Column& column, size_t first, std::span<double> values) const {
  const Scaling scaled(*column.element);
  const int width = column.element->width;
  const auto plain = [&](size_t bit) {
    const uint64_t stored = bits_at(bit, width);
    return stored == all_ones(width) ? kNoValue : scaled(stored);
  };
  const int step_width = column.step_width;
  if (!compressed_) {
    for (size_t i = 0; i < values.size(); ++i) values[i] = plain(starts_[first + i] + column.bit);
  } else if (step_width == 0) {
    std::fill(values.begin(), values.end(), plain(column.bit));
  } else {
    const uint64_t base = bits_at(column.bit, width);
    size_t bit = column.bit + width + kStepWidthBits + first * step_width;
    for (double& value : values) {
      const uint64_t step = bits_at(bit, step_width);
      value = step == all_ones(step_width) ? kNoValue : scaled(base + step);
      bit += step_width;
    }
  }
}

double Message::value(const Column& column, size_t subset) const {
  double value = 0;
  unpack(column, subset, {&value, 1});
  return value;
}

void Message::unpack(const Column* column, std::vector<double>& values) const {
  if (column == nullptr) return values.assign(subsets_, kNoValue);
  values.resize(subsets_);
  unpack(*column, 0, values);
}

std::optional<double> Message::constant(const Column& column) const {
  const double first = subsets_ == 0 ? kNoValue : value(column, 0);
  if (std::isnan(first)) return std::nullopt;
  if (compressed_ && column.step_width == 0) return first;
  std::vector<double> values;
  unpack(&column, values);
  if (std::count(values.begin(), values.end(), first) != std::ssize(values)) return std::nullopt;
  return first;
}

}  // namespace mwcdr::ncep
