// The decoder of AMSU-A in NOAA's level 1b format.
#include <fmt/core.h>

#include <mwcdr/findings.hpp>
#include <mwcdr/klm_decoder.hpp>

#include "amsua.hpp"

namespace mwcdr::l1b {
namespace {

class AmsuaDecoder : public KlmDecoder {
 public:
  explicit AmsuaDecoder(Context context) : KlmDecoder(context, amsua::kLayout, true) {}

  static StepInfo info() {
    return {.name = "amsua",
            .summary = "Reads AMSU-A antenna temperatures from NOAA level 1b",
            .citation = "NOAA KLM User's Guide, 8.3.1.6",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath"};
  }
  static Probe probe(const Input& input) { return probe_klm(input, amsua::kLayout); }

  void decode(const Input& input, const Part& part) override {
    input_ = input.name;
    part_ = {part.start, part.end};
    KlmDecoder::decode(input, part);
  }

 private:
  void read(const KlmFile& file, NewSwath& swath) override {
    read_amsua(file, swath.arrays);
    for (const int channel : miscalibrated_channels(file, swath.arrays)) {
      context().warn(fmt::format(
          "{} AMSU-A channel {}: a file's calibration misses its own warm target by over 5 K",
          swath.dataset.text("platform"), channel));
      record_finding(context(), {.action = Action::kDoubt,
                                 .check = "calibration",
                                 .platform = swath.dataset.text("platform"),
                                 .instrument = "AMSU-A",
                                 .channel = channel,
                                 .period = part_,
                                 .input = input_,
                                 .note = "its calibration misses its own warm target by over 5 K"});
    }
  }

  std::string input_;  // at hand
  Period part_{};
};

}  // namespace
}  // namespace mwcdr::l1b

MWCDR_PLUGIN("amsua", MWCDR_VERSION, mwcdr::describe<mwcdr::l1b::AmsuaDecoder>())
