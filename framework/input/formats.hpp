// Formats that are known by their first bytes, whatever the decoders make of them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace mwcdr::host {

enum class Compression { kGzip, kBzip2, kXz, kCompress, kZstd, kLz4 };
enum class Bundling { kTar, kZip };

std::optional<Compression> compression_of(std::span<const uint8_t> head);
std::optional<Bundling> bundling_of(std::span<const uint8_t> head);
const char* name_of(Compression compression);
const char* name_of(Bundling bundling);

// What to say of a file that no decoder takes, such as "is a PDF document, not data". `reasons` are
// the decoders', which are told if it could have been data.
std::string why_unread(std::span<const uint8_t> head, const std::string& reasons);

}  // namespace mwcdr::host
