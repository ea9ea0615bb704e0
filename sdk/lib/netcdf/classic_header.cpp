// NetCDF User's Guide, "File Format Specifications"; PnetCDF's specification of CDF-5.
#include "classic_header.hpp"

#include <fmt/core.h>

#include <array>
#include <mwcdr/error.hpp>
#include <vector>

namespace mwcdr {
namespace {

constexpr uint64_t kDimensionTag = 10;
constexpr uint64_t kVariableTag = 11;
constexpr uint64_t kAttributeTag = 12;
constexpr uint64_t kLargestSize = uint64_t{1} << 60;

[[noreturn]] void refuse_header() { throw BadInput("its NetCDF header is damaged"); }

uint64_t product(uint64_t first, uint64_t second) {
  uint64_t result = 0;
  if (__builtin_mul_overflow(first, second, &result) || result > kLargestSize) refuse_header();
  return result;
}

uint64_t padded(uint64_t bytes) { return (bytes + 3) / 4 * 4; }

struct Extent {
  uint64_t begin;
  uint64_t bytes;  // in one record, if it has records
  bool has_records;
};

class ClassicHeader {
 public:
  ClassicHeader(std::istream& file, uint64_t size, int version)
      : file_(file), left_(size - 4), version_(version) {}

  uint64_t implied_size() {
    const uint64_t records = count();
    for (uint64_t n = list(kDimensionTag); n > 0; --n) {
      skip_name();
      lengths_.push_back(count());
    }
    skip_attributes();
    std::vector<Extent> extents;
    uint64_t record_size = 0;
    size_t with_records = 0;
    for (uint64_t n = list(kVariableTag); n > 0; --n) {
      const Extent& extent = extents.emplace_back(variable());
      if (!extent.has_records) continue;
      record_size = product(1, record_size + padded(extent.bytes));
      ++with_records;
    }
    const bool streamed = records == (version_ == 5 ? UINT64_MAX : UINT32_MAX);  // count unknown
    uint64_t size = 0;
    for (const Extent& extent : extents) {
      if (extent.has_records && (records == 0 || streamed)) continue;
      const uint64_t stride = with_records == 1 ? extent.bytes : record_size;  // alone, unpadded
      const uint64_t earlier = extent.has_records ? product(records - 1, stride) : 0;
      size = std::max(size, extent.begin + earlier + extent.bytes);
    }
    return size;
  }

 private:
  void use(uint64_t bytes) {
    if (bytes > left_) throw BadInput("is cut short or damaged within its NetCDF header");
    left_ -= bytes;
  }
  uint64_t number(int bytes) {
    use(bytes);
    uint64_t value = 0;
    for (int i = 0; i < bytes; ++i) value = value << 8 | static_cast<uint8_t>(file_.get());
    return value;
  }
  uint64_t count() { return number(version_ == 5 ? 8 : 4); }
  void skip(uint64_t bytes) {
    use(padded(bytes));
    file_.ignore(static_cast<std::streamsize>(padded(bytes)));
  }
  void skip_name() {
    const uint64_t length = count();
    if (length == 0 || length > 256) refuse_header();
    skip(length);
  }
  uint64_t list(uint64_t expected_tag) {
    const uint64_t tag = number(4);
    const uint64_t length = count();
    if (tag != expected_tag && (tag != 0 || length != 0)) refuse_header();
    return length;
  }
  uint64_t element_bytes() {
    constexpr std::array<uint64_t, 12> kBytes = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    const uint64_t type = number(4);
    if (type == 0 || type >= kBytes.size()) refuse_header();
    return kBytes[type];
  }
  void skip_attributes() {
    for (uint64_t n = list(kAttributeTag); n > 0; --n) {
      skip_name();
      const uint64_t bytes = element_bytes();
      skip(product(bytes, count()));
    }
  }
  Extent variable() {
    skip_name();
    Extent extent{0, 1, false};
    for (uint64_t n = count(); n > 0; --n) {
      const uint64_t dimension = count();
      if (dimension >= lengths_.size()) refuse_header();
      extent.has_records |= lengths_[dimension] == 0;
      extent.bytes = product(extent.bytes, std::max<uint64_t>(lengths_[dimension], 1));
    }
    skip_attributes();
    extent.bytes = product(extent.bytes, element_bytes());
    count();  // its stated size, which overflows for large variables
    extent.begin = product(1, number(version_ == 1 ? 4 : 8));
    return extent;
  }

  std::istream& file_;
  uint64_t left_;
  int version_;
  std::vector<uint64_t> lengths_;  // of the dimensions; 0 for that of the records
};

}  // namespace

void check_classic_size(std::istream& file, uint64_t size) {
  std::array<char, 4> mark{};
  if (size < mark.size() || !file.read(mark.data(), mark.size())) return;
  const int version = static_cast<uint8_t>(mark[3]);
  if (std::string_view(mark.data(), 3) != "CDF" || (version != 1 && version != 2 && version != 5))
    return;
  const uint64_t implied = ClassicHeader(file, size, version).implied_size();
  if (implied > size) {
    throw BadInput(
        fmt::format("is cut short: it has {} bytes, and its header implies {}", size, implied));
  }
}

}  // namespace mwcdr
