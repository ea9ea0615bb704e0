// The decoders of BUFR: WMO's ATOVS templates, and NCEP's dumps.
#include <mwcdr/ncep_decoder.hpp>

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

class NcepDecoder : public ncep::DumpDecoder {
 public:
  explicit NcepDecoder(Context context) : DumpDecoder(context, ncep_sounders()) {}

  static StepInfo info() {
    return {.name = "ncep-bufr",
            .summary = "Reads MSU, AMSU and MHS from NCEP's BUFR dumps",
            .kind = MWCDR_KIND_DECODER,
            .yields = "swath",
            .options = {kAssumedKind,
                        {"force-kind", MWCDR_OPTION_TEXT, "no",
                         "the kind of every satellite, for dumps that others than NCEP have made",
                         "", "no antenna brightness"}}};
  }
  static Probe probe(const Input& input) {
    return probe_bufr(input, ncep::starts_with_tables(input.head) ? 48 : 40);
  }

  void survey(const Input& input) override {
    // Only its name tells NASA's remake from NCEP's own dump.
    const Names words = words_in_name(input.name);
    if (std::count(words.begin(), words.end(), "r21c") > 0 && !is_forced()) {
      throw BadInput(
          "NASA's remake r21c holds an unknown kind of temperature, and must not be mixed with "
          "NCEP's dumps; to read it alone, give --ncep-kind, or -s ncep-bufr:force-kind");
    }
    DumpDecoder::survey(input);
  }

 private:
  bool is_forced() const { return context().text("force-kind") != "no"; }

  std::string kind_of(const ncep::Type& type, const std::string& platform) const override {
    if (is_forced()) return context().text("force-kind");
    if (type.name == kNcepMsu) return context().text("kind");
    if (context().text("kind") != "antenna") {
      context().warn(std::string("the kind of NCEP's ") + type.instrument +
                     " is known, so none is assumed; --ncep-kind overrules it");
    }
    const bool corrected = type.name != kNcepUncorrectedAmsua &&
                           platform_fact(context(), platform, "ncep_corrects") == type.instrument;
    return corrected ? "brightness" : "antenna";
  }

  void complete(const ncep::Type& type, NewSwath& swath) override {
    const std::string format = std::string(type.instrument) + " in NCEP BUFR";
    mark_assumed_kind(swath.dataset, swath.dataset.text("platform") + " " + format);
    if (swath.dataset.text("instrument") != "MHS") mark_unverified(swath.dataset, format);
    if (type.name == kNcepMsu) {
      swath.dataset.set_text(
          "note_origin", "NCEP's MSU dumps, if from a reanalysis, may be intercalibrated already");
    }
  }
};

}  // namespace
}  // namespace mwcdr

MWCDR_PLUGIN("bufr", MWCDR_VERSION, mwcdr::describe<mwcdr::AtovsDecoder>(),
             mwcdr::describe<mwcdr::NcepDecoder>())
