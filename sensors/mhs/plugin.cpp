// The decoder of MHS in NOAA's level 1b format.
#include <mwcdr/klm_decoder.hpp>

#include "mhs.hpp"

namespace mwcdr::l1b {
namespace {

class MhsDecoder : public KlmDecoder {
 public:
  explicit MhsDecoder(Context context) : KlmDecoder(context, mhs::kLayout, false) {}

  static StepInfo info() {
    return {.name = "mhs",
            .summary = "Reads MHS antenna temperatures from NOAA level 1b",
            .citation = "NOAA KLM User's Guide, 8.3.1",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath"};
  }
  static Probe probe(const Input& input) { return probe_klm(input, mhs::kLayout); }

 private:
  void read(const KlmFile& file, NewSwath& swath) override {
    read_mhs(file, swath.arrays);
    mark_unverified(swath.dataset, "MHS level 1b");
  }
};

}  // namespace
}  // namespace mwcdr::l1b

MWCDR_PLUGIN("mhs", MWCDR_VERSION, mwcdr::describe<mwcdr::l1b::MhsDecoder>())
