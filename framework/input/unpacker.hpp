// From an input to its plain bytes, through any bundles and compression.
#pragma once

#include "input/copies.hpp"
#include "input/entry.hpp"
#include "input/stream.hpp"

namespace mwcdr::host {

struct PlainStream {
  bool is_gzip_alone() const { return layers.size() == 1 && layers[0] == Compression::kGzip; }

  std::unique_ptr<Stream> stream;
  std::vector<Compression> layers;  // that it undoes, from the outside in
};

PlainStream decompressed(std::unique_ptr<Stream> stored);

// Of a file, or of bytes in memory; not of a member.
Content loose_content(const InputEntry& entry);
// Before any compression of its own is undone.
int64_t stored_size(const InputEntry& entry);

// For all of a job's threads. A fault of the input is BadInput with the cause alone.
class Unpacker {
 public:
  Unpacker(Staging& staging, const std::atomic<bool>& cancelled)
      : copies_(staging), cancelled_(cancelled) {}

  std::unique_ptr<Stream> stored(const InputEntry& entry);
  // The plain bytes in a file. That of a bundle ends at the limit of size; any other is refused.
  std::shared_ptr<const Copy> copy_of(const InputEntry& entry, bool of_bundle = false);
  // The plain bytes of a bundle. `loss` is told why they end early, if they do.
  Content content_of(const Bundle& bundle, std::string* loss = nullptr);

  void stop_if_cancelled() const;
  void remove_copies() { copies_.clear(); }

 private:
  void write_copy(const InputEntry& entry, bool of_bundle, Copy& copy);

  Copies copies_;
  const std::atomic<bool>& cancelled_;
};

}  // namespace mwcdr::host
