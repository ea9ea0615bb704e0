// Reads index lines like "626:430585479:d=2023013112:PWAT:entire atmosphere:anl:".
#include "archive/grib_index.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>
#include <set>

namespace mwcdr::fetch {
namespace {

std::vector<ByteRange> ranges_in_index(const std::string& index, const RemoteFile& file) {
  const auto broken = [](const std::string& flaw) {
    return Failure(Failure::kPassing, "its index " + flaw);
  };
  if (!index.ends_with('\n')) throw broken("is cut short");
  std::set<int64_t> starts = {file.object.size};
  std::set<int64_t> wanted;  // Fields such as the two winds may share a message.
  std::vector<std::string> missing = file.collection->grib_fields;
  for (const std::string& line : split(index, "\n")) {
    const std::vector<std::string> words = split(line, ":");
    const double offset = words.size() > 2 ? parse_number(words[1]).value_or(-1) : -1;
    if (offset < 0 || offset >= static_cast<double>(file.object.size))
      throw broken("has a line with no offset within the file: " + in_quotes(line));
    starts.insert(static_cast<int64_t>(offset));
    for (const std::string& field : file.collection->grib_fields) {
      if (line.find(field) == std::string::npos) continue;
      wanted.insert(static_cast<int64_t>(offset));
      std::erase(missing, field);
    }
  }
  if (!missing.empty()) throw Failure(Failure::kMoved, "its index lacks " + join(missing, " and "));
  std::vector<ByteRange> ranges;
  for (const int64_t first : wanted) {
    if (ranges.empty() || ranges.back().first + ranges.back().count != first)
      ranges.push_back({first, 0});
    ranges.back().count = *starts.upper_bound(first) - ranges.back().first;
  }
  return ranges;
}

}  // namespace

void find_pieces(Client& client, RemoteFile& file) try {
  if (!file.pieces.empty()) return;
  Address index = file.address;
  index.path += ".idx";
  file.pieces = with_retries(client, [&] { return ranges_in_index(client.read(index), file); });
} catch (const Failure& failure) {
  if (failure.http_status == 0) throw;
  throw Failure(failure.kind, fmt::format("for its index, {}", failure.what()));
}

bool is_whole_grib(std::string_view bytes) {
  constexpr size_t kLengthAt = 8;
  constexpr size_t kHeadingSize = 16;
  while (bytes.size() >= kHeadingSize && bytes.starts_with("GRIB")) {
    uint64_t length = 0;
    for (const char byte : bytes.substr(kLengthAt, sizeof length))
      length = length << 8 | static_cast<uint8_t>(byte);
    if (length > bytes.size() || !bytes.substr(0, length).ends_with("7777")) return false;
    bytes.remove_prefix(length);
  }
  return bytes.empty();
}

}  // namespace mwcdr::fetch
