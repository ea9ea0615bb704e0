// Reads bundles and compressed streams through libarchive.
#include "input/archive_reader.hpp"

#include <fmt/core.h>

#include <clocale>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>

#include "core/guard.hpp"
#include "core/hash.hpp"

namespace mwcdr::host {
namespace {

constexpr size_t kArchiveBlock = 32768;

// libarchive gives names in the thread's locale, and loses those that it cannot spell there.
class Utf8Names {
 public:
  Utf8Names() {
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    before_ = uselocale(utf8);
  }
  Utf8Names(const Utf8Names&) = delete;
  Utf8Names& operator=(const Utf8Names&) = delete;
  ~Utf8Names() { uselocale(before_); }

 private:
  locale_t before_;
};

// Anything but ARCHIVE_OK means that it would run another program.
int add_filter(archive* handle, Compression compression) {
  switch (compression) {
    case Compression::kBzip2: return archive_read_support_filter_bzip2(handle);
    case Compression::kXz: return archive_read_support_filter_xz(handle);
    case Compression::kCompress: return archive_read_support_filter_compress(handle);
    case Compression::kZstd: return archive_read_support_filter_zstd(handle);
    case Compression::kLz4: return archive_read_support_filter_lz4(handle);
    default: return ARCHIVE_FATAL;
  }
}

class MemberStream : public Stream {
 public:
  MemberStream(Content bundle, const Member& member)
      : reader_(std::move(bundle), member.bundle->bundling, member.offset) {
    const int status = reader_.next_entry();
    if ((status != ARCHIVE_OK && status != ARCHIVE_WARN) ||
        Hash().add(reader_.entry_name()).value() != member.name_hash) {
      throw BadInput(std::string(kUnreadable) + "its bundle has changed during the run");
    }
  }

 private:
  size_t fill(uint8_t* into, size_t count) override {
    size_t done = 0;
    while (done < count) {
      const int64_t got = reader_.read_data(into + done, count - done);
      if (got < 0) throw BadInput("cannot be taken from its bundle: " + reader_.error());
      if (got == 0) break;
      done += got;
    }
    return done;
  }

  ArchiveReader reader_;
};

class DecompressedStream : public Stream {
 public:
  DecompressedStream(std::unique_ptr<Stream> packed, Compression compression)
      : packed_(std::move(packed)), name_(name_of(compression)), reader_(*packed_, compression) {
    if (reader_.next_entry() < ARCHIVE_WARN) {
      end_in_error();
    } else if (archive_filter_count(reader_.handle()) < 2) {
      throw BadInput(fmt::format("damaged {} data: its header is wrong", name_));
    }
  }

 private:
  size_t fill(uint8_t* into, size_t count) override {
    size_t done = 0;
    while (done < count && !ended_) {
      // Never across one of libarchive's blocks, since an error forgets what the call has read.
      const int64_t got = reader_.entry() == nullptr
                              ? 0
                              : reader_.read_data(into + done, std::min(count - done, kHeadSize));
      if (got < 0) end_in_error();
      if (got == 0) end(false);
      done += std::max<int64_t>(got, 0);
    }
    return done;
  }

  void end(bool cut) {
    ended_ = true;
    note_end(*packed_, name_, cut);
  }

  // Only its words tell a cut from damage, after which nothing that was read can be trusted.
  void end_in_error() {
    const std::string error = reader_.error();
    const std::string words = lower(error);
    if (words.find("truncated") == std::string::npos &&
        words.find("no progress") == std::string::npos) {
      throw BadInput(fmt::format("damaged {} data: {}", name_, error));
    }
    end(true);
  }

  std::unique_ptr<Stream> packed_;
  const char* name_;
  ArchiveReader reader_;
  bool ended_ = false;
};

}  // namespace

ArchiveReader::ArchiveReader(Content content, Bundling bundling, int64_t offset, bool by_directory)
    : content_(std::move(content)), offset_(offset) {
  if (!handle_) throw std::bad_alloc();
  if (bundling == Bundling::kTar) {
    archive_read_support_format_tar(handle());
    // Else a header that has been zeroed would pass for the end.
    archive_read_set_format_option(handle(), "tar", "read_concatenated_archives", "1");
  } else if (by_directory) {
    archive_read_support_format_zip_seekable(handle());
    archive_read_set_seek_callback(handle(), seek_byte);
  } else {
    archive_read_support_format_zip_streamable(handle());
  }
  archive_read_set_skip_callback(handle(), skip_bytes);
  open_source();
}

ArchiveReader::ArchiveReader(Stream& packed, Compression compression) : packed_(&packed) {
  if (!handle_) throw std::bad_alloc();
  if (add_filter(handle(), compression) != ARCHIVE_OK) {
    throw BadInput(fmt::format("is compressed with {}: unpack it", name_of(compression)));
  }
  archive_read_support_format_raw(handle());
  archive_read_support_format_empty(handle());
  open_source();
}

void ArchiveReader::open_source() {
  archive_read_set_read_callback(handle(), read_block);
  archive_read_set_callback_data(handle(), this);
  opened_ = checked(archive_read_open1(handle())) >= ARCHIVE_WARN;
}

int ArchiveReader::next_entry() {
  entry_ = nullptr;
  if (!opened_) return ARCHIVE_FATAL;
  const Utf8Names names;
  archive_entry* entry = nullptr;
  const int status = static_cast<int>(checked(archive_read_next_header(handle(), &entry)));
  if (status == ARCHIVE_OK || status == ARCHIVE_WARN) {
    entry_ = entry;
    name_ = or_empty(archive_entry_pathname(entry));
  }
  return status;
}

int ArchiveReader::skip_data() {
  return static_cast<int>(checked(archive_read_data_skip(handle())));
}

int64_t ArchiveReader::read_data(uint8_t* into, size_t count) {
  return checked(archive_read_data(handle(), into, count));
}

std::string ArchiveReader::error() const {
  const std::string_view text = trim(or_empty(archive_error_string(handle())));
  return text.empty() ? "it cannot be unpacked" : std::string(text);
}

int64_t ArchiveReader::checked(int64_t status) {
  if (failure_) std::rethrow_exception(failure_);
  return status;
}

la_ssize_t ArchiveReader::read_block(archive* /*handle*/, void* self, const void** block) {
  ArchiveReader& reader = *static_cast<ArchiveReader*>(self);
  try {
    if (reader.packed_ != nullptr) {
      const std::span<const uint8_t> bytes = reader.packed_->next();
      *block = bytes.data();
      return std::ssize(bytes);
    }
    uint8_t* into = reader.block_.reserve(kArchiveBlock);
    const auto size =
        static_cast<la_ssize_t>(reader.content_.read(reader.offset_, into, kArchiveBlock));
    reader.offset_ += size;
    *block = into;
    return size;
  } catch (...) {
    reader.failure_ = std::current_exception();
    return ARCHIVE_FATAL;
  }
}

la_int64_t ArchiveReader::skip_bytes(archive* /*handle*/, void* self, la_int64_t count) {
  ArchiveReader& reader = *static_cast<ArchiveReader*>(self);
  count = std::max<int64_t>(0, std::min(count, reader.content_.size - reader.offset_));
  reader.offset_ += count;
  return count;
}

la_int64_t ArchiveReader::seek_byte(archive* /*handle*/, void* self, la_int64_t offset,
                                    int whence) {
  ArchiveReader& reader = *static_cast<ArchiveReader*>(self);
  const int64_t size = reader.content_.size;
  const int64_t from = whence == SEEK_END ? size : whence == SEEK_CUR ? reader.offset_ : 0;
  if (offset < -from || offset > size - from) return ARCHIVE_FATAL;
  return reader.offset_ = from + offset;
}

std::unique_ptr<Stream> member_stream(Content bundle, const Member& member) {
  return std::make_unique<MemberStream>(std::move(bundle), member);
}

std::unique_ptr<Stream> decompressed_stream(std::unique_ptr<Stream> packed,
                                            Compression compression) {
  return std::make_unique<DecompressedStream>(std::move(packed), compression);
}

}  // namespace mwcdr::host
