// Reads the headers of tar and zip files, member by member.
#include "input/bundle_headers.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "core/guard.hpp"
#include "input/archive_reader.hpp"
#include "input/tar_padding.hpp"

namespace mwcdr::host {
namespace {

constexpr size_t kMostMembers = 1'000'000;
constexpr size_t kLongestMemberName = 4096;
constexpr size_t kMostBytesOfNames = size_t{128} << 20;

// libarchive tells only where a zip member's data start. Its header ends there, with a name and an
// extra field whose lengths it states. Returns -1 if there is none.
int64_t zip_header_before(const Content& content, int64_t data_start) {
  constexpr size_t kFixedPart = 30;
  Buffer buffer;
  for (const int64_t reach : {512, 30 + 2 * 65535}) {
    const int64_t from = std::max<int64_t>(0, data_start - reach);
    uint8_t* bytes = buffer.reserve(data_start - from);
    const std::string_view text =
        as_characters({bytes, content.read(from, bytes, data_start - from)});
    for (size_t at = text.find("PK\3\4"); at < text.size() && at + kFixedPart <= text.size();
         at = text.find("PK\3\4", at + 1)) {
      const auto length = [&](size_t field) {
        return bytes[at + field] + 256 * bytes[at + field + 1];
      };
      if (at + kFixedPart + length(26) + length(28) == text.size()) return from + at;
    }
  }
  return -1;
}

MemberHeader header_of(const ArchiveReader& reader) {
  using enum MemberHeader::Type;
  archive_entry* entry = reader.entry();
  MemberHeader header{kFile, reader.entry_name()};
  const mode_t type = archive_entry_filetype(entry);
  if (const char* target = archive_entry_hardlink(entry)) {
    header.type = kHardLink;
    header.target = target;
  } else if (type == AE_IFLNK) {
    header.type = kSymbolicLink;
    header.target = or_empty(archive_entry_symlink(entry));
  } else if (type == AE_IFDIR) {
    header.type = kFolder;
  } else if (type != AE_IFREG) {
    header.problem = "is not a regular file";
  } else if (archive_entry_is_encrypted(entry) != 0) {
    header.problem = "is encrypted: unpack its bundle with the password";
  }
  header.size = archive_entry_size(entry);
  if (header.name.size() > kLongestMemberName) {
    header.name.resize(kLongestMemberName);
    header.problem = fmt::format("its name is over the limit of {} bytes", kLongestMemberName);
  }
  return header;
}

class HeaderWalk {
 public:
  HeaderWalk(const Content& content, Bundling bundling, bool by_directory, const Unpacker& unpacker)
      : content_(content),
        is_tar_(bundling == Bundling::kTar),
        reader_(content, bundling, 0, by_directory) {
    while (step()) unpacker.stop_if_cancelled();
  }

  BundleHeaders headers;
  int64_t first_offset = -1;  // of any header

 private:
  bool step() {
    const int64_t start = reader_.position();
    const int status = reader_.next_entry();
    if (status == ARCHIVE_EOF) {
      // A whole tar ends with blocks of zeros.
      if (is_tar_ && reader_.position() == start) note_cut();
      return false;
    }
    if (status == ARCHIVE_RETRY) {
      note("is damaged " + place() + ", where members may be lost");
      return reader_.position() > start;
    }
    if (status < ARCHIVE_WARN) {
      const std::string error = reader_.error();
      const bool cut =
          content_.size - start < 512 || lower(error).find("truncated") != std::string::npos;
      cut ? note_cut()
          : note(fmt::format("is damaged {}, and the rest is lost ({})", place(), error));
      return false;
    }
    return add_member(start);
  }

  bool add_member(int64_t start) {
    MemberHeader header = header_of(reader_);
    bytes_of_names_ += header.name.size() + header.target.size();
    if (headers.members.size() == kMostMembers || bytes_of_names_ > kMostBytesOfNames) {
      throw BadInput("is over the limit of a million members, or of 128 MiB of names");
    }
    const int64_t data_start = reader_.position();
    header.offset = is_tar_ ? start : zip_header_before(content_, data_start);
    if (headers.members.empty()) first_offset = header.offset;
    if (header.offset < 0 && header.type == MemberHeader::Type::kFile)
      header.problem = "its header is damaged";
    const bool goes_on = reader_.skip_data() >= ARCHIVE_WARN;
    // A tar that is cut in the padding has all of the member.
    if (!goes_on && !(is_tar_ && header.size <= content_.size - data_start))
      header.problem = "is cut short, with its bundle";
    headers.members.push_back(std::move(header));
    if (!goes_on) note_cut();
    if (goes_on && is_tar_) look_for_hole(reader_.position());
    return goes_on;
  }

  void look_for_hole(int64_t offset) {
    if (!padding_.is_hole_at(offset)) return;
    note("is damaged " + place() +
         ": it has zeros where members should be, as an unfinished download does");
    if (padding_.starts_before(offset))
      headers.members.back().problem = "runs into the zeros in its bundle";
  }

  std::string place() const {
    return headers.members.empty() ? "at its start" : "after " + headers.members.back().name;
  }
  void note_cut() { note("is cut short, and any later members are lost"); }
  void note(const std::string& problem) {
    if (headers.problem.empty())
      headers.problem = fmt::format("the {} archive {}", is_tar_ ? "tar" : "zip", problem);
  }

  const Content& content_;
  bool is_tar_;
  ArchiveReader reader_;
  TarPadding padding_{content_};
  size_t bytes_of_names_ = 0;
};

// A zip has its directory at the end. Without that, its members are still there one after another.
BundleHeaders zip_headers(const Content& content, const Unpacker& unpacker) {
  constexpr int64_t kEmptyZipSize = 22;
  constexpr int64_t kLongestPrefix = 4;
  if (content.size == kEmptyZipSize) return {};
  HeaderWalk listed(content, Bundling::kZip, true, unpacker);
  // The directory of a cut zip may be that of a zip within it.
  const bool from_start = !listed.headers.members.empty() && listed.first_offset <= kLongestPrefix;
  if (from_start && listed.headers.problem.empty()) return std::move(listed.headers);
  BundleHeaders found = HeaderWalk(content, Bundling::kZip, false, unpacker).headers;
  found.problem = from_start
                      ? "the zip archive is damaged, and members may be lost"
                      : "the zip archive is cut short or has lost its directory, and members "
                        "may be lost";
  return found;
}

}  // namespace

BundleHeaders read_headers(const Bundle& bundle, Unpacker& unpacker) {
  std::string loss;
  const Content content = unpacker.content_of(bundle, &loss);
  BundleHeaders headers = bundle.bundling == Bundling::kZip
                              ? zip_headers(content, unpacker)
                              : HeaderWalk(content, Bundling::kTar, false, unpacker).headers;
  if (!loss.empty()) headers.problem = loss + ", and any later members are lost";
  return headers;
}

}  // namespace mwcdr::host
