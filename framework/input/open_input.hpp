// One input as a decoder sees it: inflated, and read no further than the decoder asks.
#pragma once

#include <mwcdr/plugin.h>

#include "input/gzip.hpp"
#include "input/listing.hpp"

namespace mwcdr::host {

class Staging;

struct InputBuffers {
  Buffer head;
  Buffer stored;
  Buffer inflated;
};

// Errors are BadInput with the cause alone.
class OpenInput {
 public:
  OpenInput(const InputEntry& entry, InputBuffers& buffers, Staging& staging);
  OpenInput(const OpenInput&) = delete;
  OpenInput& operator=(const OpenInput&) = delete;
  ~OpenInput();

  const mwcdr_input& abi() const { return abi_; }
  std::span<const uint8_t> bytes();
  // A plain file with those bytes.
  const std::string& path();

  bool gzipped() const { return gzipped_; }
  // Known once the bytes have been read.
  bool cut() const { return cut_; }

 private:
  std::span<const uint8_t> stored(size_t most, Buffer& buffer) const;

  const InputEntry& entry_;
  InputBuffers& buffers_;
  Staging& staging_;
  std::optional<OpenFile> file_;
  mwcdr_input abi_{};
  bool gzipped_ = false;
  bool cut_ = false;
  std::optional<std::span<const uint8_t>> bytes_;
  std::string copy_;
};

}  // namespace mwcdr::host
