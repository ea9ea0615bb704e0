// A decoder step for NCEP's dumps. It makes one swath of each satellite and type in an input.
#pragma once

#include <mwcdr/decoder.hpp>
#include <mwcdr/ncep_dump.hpp>

namespace mwcdr::ncep {

// Whether a file starts with table messages. If so, probe above the decoders of WMO's BUFR: a dump
// may use one of WMO's sequences.
inline bool starts_with_tables(Bytes head) { return first_bufr_category(head) == kTableCategory; }

class DumpDecoder : public Step {
 public:
  DumpDecoder(Context context, Format format) : Step(context), format_(std::move(format)) {}

  // Declines a file whose messages are all of other types.
  void survey(const Input& input) override;
  void decode(const Input& input, const Part& part) override;

 private:
  // "antenna" or "brightness".
  virtual std::string kind_of(const Type& type, const std::string& platform) const = 0;
  // The last word on a swath, for attributes and the like.
  virtual void complete(const Type& /*type*/, NewSwath& /*swath*/) {}

  Format format_;
};

}  // namespace mwcdr::ncep
