// The decoder of AMSU-B in NOAA's level 1b format.
#include <mwcdr/klm_decoder.hpp>

#include "amsub.hpp"

namespace mwcdr::l1b {
namespace {

class AmsubDecoder : public KlmDecoder {
 public:
  explicit AmsubDecoder(Context context)
      : KlmDecoder(context, amsub::kLayout, false), correct_(context.flag("interference")) {}

  static StepInfo info() {
    return {.name = "amsub",
            .summary = "Reads AMSU-B antenna temperatures from NOAA level 1b",
            .citation = "NOAA KLM User's Guide, 8.3.1.7",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {{"interference", MWCDR_OPTION_FLAG, "true",
                         "correct the counts for the satellite's transmitters"}}};
  }
  static Probe probe(const Input& input) { return probe_klm(input, amsub::kLayout); }

 private:
  void read(const KlmFile& file, NewSwath& swath) override {
    read_amsub(file, correct_, swath.arrays);
    mark_unverified(swath.dataset, "AMSU-B level 1b");
  }

  bool correct_;
};

}  // namespace
}  // namespace mwcdr::l1b

MWCDR_PLUGIN("amsub", MWCDR_VERSION, mwcdr::describe<mwcdr::l1b::AmsubDecoder>())
