// Tells the zeros that end a tar from those that stand where members should be.
#pragma once

#include "input/stream.hpp"

namespace mwcdr::host {

class TarPadding {
 public:
  explicit TarPadding(const Content& content) : content_(content) {}

  // For the end of each member in turn: true if zeros follow that no tar program would have put.
  bool is_hole_at(int64_t offset);
  // True if a hole there seems to have begun within the member.
  bool starts_before(int64_t offset) const;

 private:
  int64_t zero_blocks(int64_t from, int64_t step, int64_t most) const;

  const Content& content_;
  int64_t tar_start_ = 0;  // of the present one, where several are joined
};

}  // namespace mwcdr::host
