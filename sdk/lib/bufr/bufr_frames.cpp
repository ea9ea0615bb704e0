// Walks the sections of each BUFR message, and says what was lost to damage.
#include <fmt/core.h>

#include <mwcdr/bufr_frames.hpp>
#include <optional>
#include <string_view>

namespace mwcdr {
namespace {

constexpr size_t kIndicatorLength = 8;  // section 0: "BUFR", length, edition
constexpr std::string_view kEndSection = "7777";

std::string_view as_text(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

size_t length_at(const uint8_t* bytes) { return bytes[0] << 16 | bytes[1] << 8 | bytes[2]; }

// The rest of the file from the next message on; empty if there is none.
Bytes next_message(Bytes file) {
  for (size_t at = 0; (at = as_text(file).find("BUFR", at)) != std::string_view::npos; ++at) {
    if (at + kIndicatorLength > file.size()) break;
    if (file[at + 7] >= 2 && file[at + 7] <= 4) return file.subspan(at);
  }
  return {};
}

// Takes a section off the front; empty if it is shorter than `least` or does not fit.
Bytes take_section(Bytes& rest, size_t least) {
  const size_t length = rest.size() < 3 ? 0 : length_at(rest.data());
  const bool fits = length >= least && length <= rest.size();
  const Bytes section = fits ? rest.first(length) : Bytes();
  rest = fits ? rest.subspan(length) : Bytes();
  return section;
}

// In section 1. The data category follows.
size_t flags_offset(Bytes message) { return message[7] == 4 ? 9 : 7; }

std::optional<BufrFrame> read_frame(Bytes start) {
  const size_t length = length_at(&start[4]);
  if (length < kIndicatorLength + kEndSection.size() || length > start.size()) return {};
  const Bytes message = start.first(length);
  if (!as_text(message).ends_with(kEndSection)) return {};
  Bytes rest = message.subspan(kIndicatorLength, length - kIndicatorLength - kEndSection.size());

  const size_t flags_at = flags_offset(message);
  const Bytes identification = take_section(rest, 17);
  if (identification.empty()) return {};
  if ((identification[flags_at] & 0x80) != 0) take_section(rest, 4);  // the optional section
  const Bytes description = take_section(rest, 9);
  const Bytes data = take_section(rest, 4);
  if (data.empty()) return {};
  const size_t subsets = Field<uint16_t>{4}.raw(description.data());
  // Subsets differ, so each takes room. This bounds what a false count can make a reader allocate.
  if (subsets > data.size()) return {};
  return BufrFrame{.message = message,
                   .data = data.subspan(4),
                   .category = identification[flags_at + 1],
                   .subsets = subsets,
                   .compressed = (description[6] & 0x40) != 0,
                   .descriptor = bufr_descriptor(Field<uint16_t>{7}.raw(description.data())),
                   .subcategory = identification[flags_at + (message[7] == 4 ? 3 : 2)],
                   .descriptors = description.subspan(7, (description.size() - 7) / 2 * 2)};
}

}  // namespace

bool has_bufr_signature(Bytes head) { return !next_message(head).empty(); }

int first_bufr_category(Bytes head) {
  const Bytes message = next_message(head);
  if (message.empty()) return -1;
  const size_t at = kIndicatorLength + flags_offset(message) + 1;
  return at < message.size() ? message[at] : -1;
}

BufrFrames find_bufr_frames(Bytes file) {
  BufrFrames frames;
  while (!(file = next_message(file)).empty()) {
    const std::optional<BufrFrame> frame = read_frame(file);
    if (frame) {
      frames.whole.push_back(*frame);
    } else {
      ++frames.broken;
    }
    file = file.subspan(frame ? frame->message.size() : kIndicatorLength);
  }
  return frames;
}

std::string describe_bufr_loss(const BufrFrames& frames, size_t unreadable) {
  if (frames.broken + unreadable == 0) return {};
  return fmt::format("BUFR messages are cut or damaged: {} of {}", frames.broken + unreadable,
                     frames.broken + frames.whole.size());
}

}  // namespace mwcdr
