// Finds the fields of a GRIB file and checks how they are framed.
#include "grib_frames.hpp"

#include <fmt/core.h>

#include <array>
#include <mwcdr/error.hpp>

namespace mwcdr {
namespace {

constexpr uint64_t kStartMark = 0x47524942;  // "GRIB"
constexpr uint64_t kEndMark = 0x37373737;    // "7777"
constexpr uint64_t kLargestMessage = uint64_t{1} << 29;
// Between messages there may be padding, record marks and a bulletin's heading, but no lost
// message.
constexpr uint64_t kLongestGap = 4096;
constexpr uint64_t kMostStrayBytes = 100;

class FrameFinder {
 public:
  FrameFinder(std::istream& file, uint64_t size) : file_(file), size_(size) {}

  std::vector<GribFrame> find() {
    while (next_message()) {
      const uint64_t edition = number(start_ + 7, 1);
      if (edition != 1 && edition != 2) refuse("an unknown edition");
      const uint64_t end = edition == 1 ? read_first_edition() : read_second_edition();
      if (number(end - 4, 4) != kEndMark) refuse("no end mark where its length says");
      start_ = end;
    }
    return std::move(frames_);
  }

 private:
  [[noreturn]] void refuse(const char* fault) const {
    throw BadInput(fmt::format("is damaged: the GRIB message at byte {} has {}", start_, fault));
  }
  [[noreturn]] void refuse_cut() const {
    throw BadInput(fmt::format("is cut short within the GRIB message at byte {}", start_));
  }

  uint64_t number(uint64_t at, int bytes) {
    std::array<char, 8> digits{};
    if (at + bytes > size_) refuse_cut();
    if (!file_.seekg(static_cast<std::streamoff>(at)).read(digits.data(), bytes))
      throw BadInput("cannot be read: it has changed, or the disk has failed");
    uint64_t value = 0;
    for (int i = 0; i < bytes; ++i) value = value << 8 | static_cast<uint8_t>(digits[i]);
    return value;
  }

  bool next_message() {
    file_.seekg(static_cast<std::streamoff>(start_));
    uint32_t latest = 0;
    uint64_t stray = 0;
    for (uint64_t at = start_; at < size_; ++at) {
      latest = latest << 8 | static_cast<uint8_t>(file_.get());
      if (latest == kStartMark) {
        start_ = at - 3;
        return true;
      }
      stray += (latest & 0xFF) != 0 ? 1 : 0;
      if (stray > kMostStrayBytes || at - start_ > kLongestGap) refuse("no start mark");
    }
    for (const int bytes : {1, 2, 3}) {
      if ((latest & ((1U << 8 * bytes) - 1)) == kStartMark >> 8 * (4 - bytes)) refuse_cut();
    }
    return false;
  }

  uint64_t checked_end(uint64_t length) const {
    if (length < 20 || length > kLargestMessage) refuse("an impossible length");
    if (start_ + length > size_) refuse_cut();
    return start_ + length;
  }

  uint64_t read_first_edition() {
    uint64_t length = number(start_ + 4, 3);
    const uint64_t flags = number(start_ + 15, 1);
    uint64_t data = start_ + 8;
    // The product's section, and those of the grid and the bitmap if the flags say so.
    for (const auto& [flag, shortest] : {std::pair{0U, 28U}, {0x80U, 32U}, {0x40U, 6U}}) {
      if (flag != 0 && (flags & flag) == 0) continue;
      const uint64_t section = number(data, 3);
      if (section < shortest) refuse("a section that is too short");
      data += section;
    }
    uint64_t data_length = number(data, 3);
    // ECMWF counts a message of over 8 MB in units of 120 bytes, less the data's stated length.
    if (length >= 0x800000 && data_length < 120) {
      length = (length - 0x800000) * 120 - data_length + 4;
      data_length = start_ + length - 4 - data;
    }
    const uint64_t end = checked_end(length);
    if (data + 11 > end - 4 || data_length < 11 || data_length > end - 4 - data)
      refuse("sections that do not fit its length");
    frames_.push_back({1, {{start_, data - start_}, {data, end - 4 - data}}});
    return end;
  }

  uint64_t read_second_edition() {
    constexpr std::array<uint64_t, 8> kShortest = {16, 21, 5, 14, 9, 11, 6, 5};
    constexpr uint64_t kEarlierBitmap = 254;
    const uint64_t end = checked_end(number(start_ + 8, 8));
    std::array<ByteRange, 8> latest = {{{start_, 16}}};
    ByteRange bitmap{};
    uint64_t previous = 0;
    for (uint64_t at = start_ + 16; at != end - 4; at += latest[previous].length) {
      const uint64_t length = number(at, 4);
      const uint64_t section = at + 5 <= end - 4 ? number(at + 4, 1) : 0;
      const bool in_order = previous == 7
                                ? section >= 2 && section <= 4
                                : section == previous + 1 || (previous == 1 && section == 3);
      if (!in_order || length < kShortest[section] || length > end - 4 - at)
        refuse("sections out of order, or that do not fit its length");
      latest[previous = section] = {at, length};
      if (section != 7) continue;
      std::array<ByteRange, 8> own = latest;
      const uint64_t indicator = number(own[6].start + 5, 1);
      if (indicator == 0) bitmap = own[6];
      if (indicator == kEarlierBitmap) own[6] = bitmap;
      if (own[6].length == 0) refuse("no bitmap where it refers to one");
      frames_.push_back({2, {own.begin(), own.end()}});
    }
    if (previous != 7) refuse("no data");
    return end;
  }

  std::istream& file_;
  uint64_t size_;
  uint64_t start_ = 0;  // of the message at hand
  std::vector<GribFrame> frames_;
};

}  // namespace

std::vector<GribFrame> find_grib_frames(std::istream& file, uint64_t size) {
  return FrameFinder(file, size).find();
}

std::vector<uint8_t> read_grib_message(std::istream& file, const GribFrame& frame, bool with_data) {
  constexpr uint64_t kDataHeading = 4096;  // bytes that hold what describes the packing
  std::vector<uint8_t> message;
  for (const ByteRange& section : frame.sections) {
    const bool in_part = !with_data && &section == &frame.sections.back();
    const size_t at = message.size();
    message.resize(at + section.length);
    file.seekg(static_cast<std::streamoff>(section.start));
    file.read(reinterpret_cast<char*>(message.data() + at),
              static_cast<std::streamsize>(in_part ? std::min(section.length, kDataHeading)
                                                   : section.length));
    if (!file) throw BadInput("it has changed since the run began");
  }
  message.insert(message.end(), 4, '7');
  for (int i = 0; i < 8 && frame.edition == 2; ++i)
    message[15 - i] = static_cast<uint8_t>(uint64_t{message.size()} >> 8 * i);
  return message;
}

}  // namespace mwcdr
