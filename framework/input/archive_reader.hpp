// libarchive, reading from our own bytes and with its built-in code alone.
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include <exception>

#include "input/entry.hpp"
#include "input/stream.hpp"

namespace mwcdr::host {

// The calls return libarchive's statuses, but throw what the reading of the bytes has thrown.
class ArchiveReader {
 public:
  // Reads a bundle from the header at `offset` onwards. With `by_directory`, it goes by the
  // directory at the end of a zip.
  ArchiveReader(Content content, Bundling bundling, int64_t offset, bool by_directory = false);
  // Reads a compressed stream as one nameless entry.
  ArchiveReader(Stream& packed, Compression compression);
  ArchiveReader(const ArchiveReader&) = delete;
  ArchiveReader& operator=(const ArchiveReader&) = delete;

  int next_entry();
  int skip_data();
  // The number of bytes, or a status below 0.
  int64_t read_data(uint8_t* into, size_t count);

  archive* handle() const { return handle_.get(); }
  archive_entry* entry() const { return entry_; }
  // As it is stored, if it is not UTF-8.
  const std::string& entry_name() const { return name_; }
  // How far the bundle has been read, from the offset.
  int64_t position() const { return archive_filter_bytes(handle(), 0); }
  std::string error() const;

 private:
  static la_ssize_t read_block(archive* handle, void* self, const void** block);
  static la_int64_t skip_bytes(archive* handle, void* self, la_int64_t count);
  static la_int64_t seek_byte(archive* handle, void* self, la_int64_t offset, int whence);
  void open_source();
  int64_t checked(int64_t status);

  Content content_;
  int64_t offset_ = 0;
  Buffer block_;
  Stream* packed_ = nullptr;
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> handle_{archive_read_new(), archive_read_free};
  bool opened_ = false;
  archive_entry* entry_ = nullptr;
  std::string name_;
};

std::unique_ptr<Stream> member_stream(Content bundle, const Member& member);
std::unique_ptr<Stream> decompressed_stream(std::unique_ptr<Stream> packed,
                                            Compression compression);

}  // namespace mwcdr::host
