// Bundles and compressed files in memory, down to the bytes of each member.
//
// sources: framework/input/archive_reader.cpp framework/input/bundle*.cpp
// sources: framework/input/copies.cpp framework/input/formats.cpp framework/input/gzip.cpp
// sources: framework/input/open_input.cpp framework/input/stream.cpp framework/input/unpacker.cpp
// sources: framework/run/staging.cpp framework/core/files.cpp sdk/lib/text/text.cpp
// sources: framework/input/tar_padding.cpp
// flags: -Iframework -larchive -ldeflate -lz
#include "fuzz.hpp"
#include "input/bundle.hpp"
#include "input/open_input.hpp"

namespace mwcdr::fuzz {
namespace {

void read_all_of(const host::InputEntry& entry, host::Unpacker& unpacker) try {
  host::InputBuffers buffers;
  host::OpenInput input(entry, buffers, unpacker);
  if (std::optional<host::Bundle> bundle = input.as_bundle()) {
    for (const host::InputEntry& member : list_members(std::move(*bundle), unpacker).entries) {
      const std::string name = member.name + "/";
      if (name.find("/../") != std::string::npos) throw Error("a name leads out: " + name);
      read_all_of(member, unpacker);
    }
  } else {
    host::why_unread(input.head(), "");
    input.bytes();
  }
} catch (const BadInput&) {
  return;  // the next member may be sound
}

void unpack(std::span<const uint8_t> bytes) {
  host::Staging staging;
  const std::atomic<bool> cancelled = false;
  host::Unpacker unpacker(staging, cancelled);
  read_all_of({.name = "input",
               .bytes = std::make_shared<std::vector<uint8_t>>(bytes.begin(), bytes.end())},
              unpacker);
}

const Offer kBundleParsers({{"bundles", unpack}});

}  // namespace
}  // namespace mwcdr::fuzz
