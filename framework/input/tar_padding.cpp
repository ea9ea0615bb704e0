// Checks what follows the last member of a tar.
#include "input/tar_padding.hpp"

#include <algorithm>
#include <array>

namespace mwcdr::host {
namespace {

// All counts are of blocks. A tar ends with a mark, and is then filled up to a whole record.
constexpr int64_t kBlock = 512;
constexpr int64_t kEndMark = 2;
constexpr int64_t kUsualRecord = 20;
// Were every size allowed, most holes would pass for the padding of one.
constexpr std::array<int64_t, 15> kLargeRecords = {32,  40,   64,   100,  126,  128,  200, 256,
                                                   512, 1000, 1024, 2000, 2048, 4096, 8192};
constexpr int64_t kLongerThanAnyFiller = 8;  // at the end of a level 1b record

}  // namespace

int64_t TarPadding::zero_blocks(int64_t from, int64_t step, int64_t most) const {
  constexpr std::array<uint8_t, kBlock> kZeros{};
  std::array<uint8_t, kBlock> block{};
  int64_t count = 0;
  while (count < most && from >= 0 && content_.read(from, block.data(), kBlock) == kBlock &&
         block == kZeros) {
    ++count;
    from += step;
  }
  return count;
}

bool TarPadding::starts_before(int64_t offset) const {
  return zero_blocks(offset - kBlock, -kBlock, kLongerThanAnyFiller) == kLongerThanAnyFiller;
}

bool TarPadding::is_hole_at(int64_t offset) {
  const int64_t zeros = zero_blocks(offset, kBlock, kEndMark + kLargeRecords.back());
  if (zeros == 0) return false;
  const int64_t end = offset + zeros * kBlock;
  const int64_t length = (end - tar_start_) / kBlock;
  tar_start_ = end;
  // Deleting members from a tar, or copying it, may leave a little more or less.
  if (content_.size - end < kBlock && zeros <= kEndMark + 2 * kUsualRecord) return false;
  const auto fills = [&](int64_t record) {
    return zeros >= kEndMark && zeros - kEndMark < record && length % record == 0;
  };
  for (int64_t record = 1; record <= kUsualRecord; ++record) {
    if (fills(record)) return false;
  }
  return starts_before(offset) || std::ranges::none_of(kLargeRecords, fills);
}

}  // namespace mwcdr::host
