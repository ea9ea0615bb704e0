// The decoders of BUFR: WMO's ATOVS templates, and NCEP's dumps.
#include "atovs.hpp"
#include "ncep.hpp"

namespace mwcdr {
namespace {

// Neither decoder is certain from the head alone, and other plugins may know other templates.
Probe probe_bufr(const Input& input, int confidence) {
  if (has_bufr_signature(input.head)) return {confidence};
  return {0, "no BUFR message"};
}

class AtovsDecoder : public FootprintDecoder {
 public:
  using FootprintDecoder::FootprintDecoder;

  static StepInfo info() {
    return {
        .name = "bufr",
        .summary = "Reads MSU, AMSU and MHS from WMO BUFR in the ATOVS templates",
        .citation = "WMO Manual on Codes, sequences 310008, 310009 and 310010",
        .kind = MWCDR_KIND_DECODER,
        .yields = "swath",
        .options = {{"kind", MWCDR_OPTION_TEXT, "brightness",
                     "what the temperatures are; producers usually correct them for the antenna",
                     "", "antenna brightness"}}};
  }
  static Probe probe(const Input& input) { return probe_bufr(input, 45); }

 private:
  FootprintFile read(const Input& /*input*/) override {
    return read_atovs(context().input_bytes(), context().text("kind"));
  }
};

class NcepDecoder : public FootprintDecoder {
 public:
  using FootprintDecoder::FootprintDecoder;

  static StepInfo info() {
    return {.name = "ncep-bufr",
            .summary = "Reads MSU, AMSU and MHS from NCEP's BUFR dumps",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {kAssumedKind}};
  }
  static Probe probe(const Input& input) { return probe_bufr(input, 40); }

 private:
  FootprintFile read(const Input& /*input*/) override {
    return read_ncep(context().input_bytes(), context().text("kind"));
  }
  void complete(NewSwath& swath) override {
    mark_assumed_kind(swath.dataset, "NCEP BUFR");
    const std::string instrument = swath.dataset.text("instrument");
    if (instrument != "MHS") mark_unverified(swath.dataset, instrument + " in NCEP BUFR");
  }
};

}  // namespace
}  // namespace mwcdr

MWCDR_PLUGIN("bufr", MWCDR_VERSION, mwcdr::describe<mwcdr::AtovsDecoder>(),
             mwcdr::describe<mwcdr::NcepDecoder>())
