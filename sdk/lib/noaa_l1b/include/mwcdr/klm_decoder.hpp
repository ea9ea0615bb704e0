// The part of a decoder step that AMSU-A, AMSU-B and MHS level 1b share.
#pragma once

#include <mwcdr/decoder.hpp>
#include <mwcdr/klm.hpp>

namespace mwcdr::l1b {

Probe probe_klm(const Input& input, const KlmLayout& layout);

class KlmDecoder : public Step {
 public:
  KlmDecoder(Context context, const KlmLayout& layout, bool offers_counts)
      : Step(context), layout_(layout), offers_counts_(offers_counts) {}

  void survey(const Input& input) override;
  void decode(const Input& input, const Part& part) override;

 private:
  virtual void read(const KlmFile& file, NewSwath& swath) = 0;

  const KlmLayout& layout_;
  bool offers_counts_;
};

}  // namespace mwcdr::l1b
