// Finds the records of an EPS native product, and reads its header.
#include <fmt/core.h>

#include <charconv>
#include <mwcdr/error.hpp>
#include <mwcdr/footprints.hpp>

#include "eps.hpp"

namespace mwcdr::eps {
namespace {

// The head of every record.
constexpr size_t kHeadLength = 20;
constexpr Field<uint8_t> kClass{0};
constexpr Field<uint8_t> kGroup{1};
constexpr Field<uint8_t> kSubclass{2};
constexpr Field<uint32_t> kLength{4};
constexpr int kMainHeaderClass = 1;
constexpr int kConstantsClass = 5;
constexpr int kScanClass = 8;
constexpr int kLostScansGroup = 13;

constexpr size_t kMhsConstantsLength = 478;
constexpr Field<int32_t> kMhsBands{418, 1e-6};  // [channel][wavenumber, offset, slope]

// The AMSU-A product has none, so these are NOAA-15's.
constexpr std::array<double, 15> kAmsuaWavenumbers = {
    0.793883, 1.047391, 1.677827, 1.761218, 1.787770, 1.814589, 1.832601, 1.851281,
    1.911,    1.911,    1.911,    1.911,    1.911,    1.911,    2.968721};

// From the lines "KEY = value"; "" if there is no such key.
std::string_view value_of(std::string_view text, std::string_view key) {
  while (!text.empty()) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.substr(0, line.find_first_of(" =")) != key) continue;
    line.remove_prefix(std::min(line.find_first_not_of(" =+", key.size()), line.size()));
    return line.substr(0, line.find_last_not_of(' ') + 1);
  }
  return {};
}

template <class T>
T integer_of(std::string_view digits) {
  T value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

// 20121102002259Z
double time_from(std::string_view text) {
  if (text.size() < 14) return std::numeric_limits<double>::quiet_NaN();
  const auto at = [&](size_t first, size_t count) {
    return integer_of<int>(text.substr(first, count));
  };
  return footprint_time(at(0, 4), at(4, 2), at(6, 2), at(8, 2), at(10, 2), at(12, 2));
}

// NOAA's constants, with a slope above 1, turn a scene's temperature into the effective one.
// EUMETSAT's example applies the file's the other way round, which is right for a slope below 1.
Band mhs_band(double wavenumber, double offset, double slope) {
  if (slope > 0 && slope < 1) return {wavenumber, -offset / slope, 1 / slope};
  return {wavenumber, offset, slope};
}

void take_record(Bytes record, Product& product) {
  const Layout& layout = *product.header.layout;
  const uint8_t* bytes = record.data();
  if (kClass.raw(bytes) == kScanClass && kGroup.raw(bytes) != kLostScansGroup) {
    if (record.size() != layout.record_length) {
      throw BadInput(fmt::format("a scan has {} bytes, not the {} of EPS format version 10",
                                 record.size(), layout.record_length));
    }
    product.scans.push_back(bytes);
  } else if (&layout == &kMhs && kClass.raw(bytes) == kConstantsClass &&
             kSubclass.raw(bytes) == 2 && record.size() == kMhsConstantsLength) {
    product.bands.clear();
    for (size_t first = 0; first < 3 * layout.channels; first += 3) {
      product.bands.push_back(mhs_band(kMhsBands.value(bytes, first),
                                       kMhsBands.value(bytes, first + 1),
                                       kMhsBands.value(bytes, first + 2)));
    }
  }
}

}  // namespace

std::optional<Header> read_header(Bytes head) {
  if (head.size() <= kHeadLength || kClass.raw(head.data()) != kMainHeaderClass) return {};
  const size_t length = std::clamp<size_t>(kLength.raw(head.data()), kHeadLength, head.size());
  const std::string_view text(reinterpret_cast<const char*>(&head[kHeadLength]),
                              length - kHeadLength);
  if (!text.starts_with("PRODUCT_NAME") || value_of(text, "PROCESSING_LEVEL") != "1B") return {};
  for (const Layout* layout : {&kAmsua, &kMhs}) {
    if (value_of(text, "INSTRUMENT_ID") != layout->id) continue;
    return Header{layout,
                  std::string(value_of(text, "SPACECRAFT_ID")),
                  time_from(value_of(text, "SENSING_START")),
                  time_from(value_of(text, "SENSING_END")),
                  integer_of<int>(value_of(text, "ORBIT_START")),
                  integer_of<int>(value_of(text, "ORBIT_END")),
                  integer_of<size_t>(value_of(text, "ACTUAL_PRODUCT_SIZE"))};
  }
  return {};
}

Product find_records(Bytes file) {
  const std::optional<Header> header = read_header(file);
  if (!header) throw BadInput("not an EPS level 1b product of AMSU-A or MHS");
  Product product{.header = *header, .cut = file.size() < header->size};
  if (header->layout == &kAmsua) {
    for (const double wavenumber : kAmsuaWavenumbers) product.bands.push_back({wavenumber});
  }
  while (!file.empty()) {
    const size_t length = file.size() < kHeadLength ? 0 : kLength.raw(file.data());
    if (length < kHeadLength || length > file.size()) {
      product.cut = true;
      break;
    }
    product.more = !product.scans.empty() && kClass.raw(file.data()) == kMainHeaderClass;
    if (product.more) break;
    take_record(file.first(length), product);
    file = file.subspan(length);
  }
  return product;
}

Product read_product(Bytes file) {
  Product product = find_records(file);
  if (product.scans.empty()) throw BadInput("cut short or empty: it has no whole scan");
  if (product.bands.empty() || !std::all_of(product.bands.begin(), product.bands.end(),
                                            [](const Band& band) { return band.is_plausible(); })) {
    throw BadInput("its record of band constants is absent or impossible");
  }
  return product;
}

}  // namespace mwcdr::eps
