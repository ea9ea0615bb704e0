// One input as a decoder sees it: unpacked, and read no further than the decoder asks.
#pragma once

#include <mwcdr/plugin.h>

#include "input/unpacker.hpp"

namespace mwcdr::host {

struct InputBuffers {
  Buffer stored;
  Buffer unpacked;
};

// A fault of the input is BadInput with the cause alone.
class OpenInput {
 public:
  OpenInput(const InputEntry& entry, InputBuffers& buffers, Unpacker& unpacker);
  OpenInput(const OpenInput&) = delete;
  OpenInput& operator=(const OpenInput&) = delete;

  const mwcdr_input& abi() const { return abi_; }
  std::span<const uint8_t> head() const { return {abi_.head, static_cast<size_t>(abi_.head_size)}; }
  std::span<const uint8_t> bytes();
  // A plain file with those bytes.
  const std::string& path();

  // Throws if damage has garbled the head, which bzip2 notices only at the end of a block.
  void check_head();
  bool is_plain_file() const { return loose_.file && start_.layers.empty(); }
  // Nothing unless it is a tar or a zip.
  std::optional<Bundle> as_bundle() const;
  // A generous guess at the number of its plain bytes.
  int64_t likely_size() const;
  // "", or that it is cut short. Known once the bytes have been read.
  const std::string& loss() const { return loss_; }

 private:
  std::unique_ptr<Stream> stored_stream() const;
  std::span<const uint8_t> stored_bytes();
  std::span<const uint8_t> read_to_end(bool unpack, Buffer& buffer);

  const InputEntry& entry_;
  InputBuffers& buffers_;
  Unpacker& unpacker_;
  Content loose_;      // empty for a member
  PlainStream start_;  // which holds the head
  mwcdr_input abi_{};
  std::string loss_;
  std::optional<std::span<const uint8_t>> bytes_;
  std::shared_ptr<const Copy> copy_;
};

}  // namespace mwcdr::host
