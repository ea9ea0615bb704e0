// Knows file formats by their first bytes, to name those that cannot be read.
#include "input/formats.hpp"

#include <array>
#include <charconv>
#include <mwcdr/text.hpp>

namespace mwcdr::host {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  const char* verdict;
};

constexpr const char* kTiff = "is a TIFF image, which no decoder reads";
constexpr std::array kForeignSignatures = std::to_array<Signature>({
    {"7z\xBC\xAF\x27\x1C", "is a 7z archive: unpack it"},
    {"Rar!\x1A\x07", "is a rar archive: unpack it"},
    {"LZIP", "is compressed with lzip: unpack it"},
    {"\x89LZO", "is compressed with lzop: unpack it"},
    {"\x5D\0\0\x80\0"sv, "is compressed with lzma: unpack it"},
    {"07070", "is a cpio archive: unpack it"},
    {"PK\x07\x08", "is the first piece of a split zip archive: join the pieces"},
    {"\x85\x01\x0C\x03", "is encrypted with PGP: decrypt it"},
    {"\x85\x02\x0C\x03", "is encrypted with PGP: decrypt it"},
    {"-----BEGIN PGP", "is a PGP message, key or signature, not data"},
    {"%PDF-", "is a PDF document, not data"},
    {"\xD0\xCF\x11\xE0", "is an Excel or other office document: save the table as CSV"},
    {"\x89PNG", "is a PNG image, not data"},
    {"\xFF\xD8\xFF", "is a JPEG image, not data"},
    {"GIF8", "is a GIF image, not data"},
    {"II*\0"sv, kTiff},
    {"MM\0*"sv, kTiff},
    {"\177ELF", "is a program or library, not data"},
    {"MATLAB ", "is a MATLAB file: convert it to NetCDF"},
    {"\x93NUMPY", "is a NumPy array: convert it to NetCDF"},
    {"PAR1", "is a Parquet file: convert it to CSV or NetCDF"},
    {"version https://git-lfs", "is a Git LFS pointer, not the file that it stands for"},
});

// The oldest tar has no signature, but every header holds the sum of its bytes.
bool is_tar(std::string_view head) {
  constexpr size_t kHeader = 512;
  constexpr size_t kSumAt = 148;
  constexpr size_t kSumLength = 8;
  if (head.size() > 262 &&
      (head.substr(257, 6) == "ustar\0"sv || head.substr(257, 8) == "ustar  \0"sv))
    return true;
  if (head.size() < kHeader) return false;
  const std::string_view digits = trim(head.substr(kSumAt, kSumLength));
  size_t stated = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), stated, 8);
  if (stated == 0 || head[99] != 0) return false;
  size_t sum = 0;
  for (size_t i = 0; i < kHeader; ++i) {
    sum += i >= kSumAt && i < kSumAt + kSumLength ? ' ' : static_cast<uint8_t>(head[i]);
  }
  return sum == stated;
}

// A WMO message may follow a bulletin's heading. Its eighth byte is the edition.
bool holds_message(std::string_view head, std::string_view signature) {
  const size_t at = head.substr(0, 256).find(signature);
  return at != std::string_view::npos && at + 7 < head.size() &&
         static_cast<uint8_t>(head[at + 7]) <= 4;
}

std::string unread_data(std::string_view head) {
  if (head.starts_with("\x0E\x03\x13\x01")) return "is HDF4 of a kind that no decoder takes";
  if (holds_message(head, "GRIB")) return "is GRIB of a kind that no decoder takes";
  if (holds_message(head, "BUFR")) return "is BUFR of a kind that no decoder takes";
  for (const char* start : {"\x89HDF\r\n\x1A\n", "CDF\x01", "CDF\x02", "CDF\x05"}) {
    if (head.starts_with(start)) return "is in no known format of NetCDF or HDF5";
  }
  return "is in no known format";
}

}  // namespace

std::optional<Compression> compression_of(std::span<const uint8_t> head) {
  const std::string_view text = as_characters(head);
  if (text.starts_with("\x1F\x8B\x08")) return Compression::kGzip;
  if (text.starts_with("\x1F\x9D")) return Compression::kCompress;
  if (text.starts_with("\3757zXZ\0"sv)) return Compression::kXz;
  if (text.starts_with("\x28\xB5\x2F\xFD")) return Compression::kZstd;
  if (text.starts_with("\x04\x22\x4D\x18")) return Compression::kLz4;
  if (text.starts_with("BZh") && text.size() > 3 && text[3] >= '1' && text[3] <= '9')
    return Compression::kBzip2;
  return std::nullopt;
}

std::optional<Bundling> bundling_of(std::span<const uint8_t> head) {
  const std::string_view text = as_characters(head);
  for (const std::string_view start : {"PK\3\4", "PK\5\6", "PK00PK\3\4"}) {
    if (text.starts_with(start)) return Bundling::kZip;
  }
  return is_tar(text) ? std::optional(Bundling::kTar) : std::nullopt;
}

const char* name_of(Compression compression) {
  constexpr std::array kNames = {"gzip", "bzip2", "xz", "compress (.Z)", "zstd", "lz4"};
  return kNames.at(static_cast<size_t>(compression));
}

const char* name_of(Bundling bundling) { return bundling == Bundling::kTar ? "tar" : "zip"; }

std::string why_unread(std::span<const uint8_t> head, const std::string& reasons) {
  const std::string_view text = as_characters(head);
  for (const Signature& signature : kForeignSignatures) {
    if (text.starts_with(signature.start)) return signature.verdict;
  }
  const std::string markup = lower(trim(text.substr(0, 512)));
  const bool is_xml = markup.starts_with("<?xml");
  if (markup.starts_with("<!doctype html") || markup.starts_with("<html") ||
      (is_xml &&
       (markup.find("html") != std::string::npos || markup.find("error") != std::string::npos))) {
    return "is a web page, not data: the download may have failed";
  }
  if (is_xml) return "is an XML document, not data";
  return unread_data(text) + " (" + reasons + ")";
}

}  // namespace mwcdr::host
