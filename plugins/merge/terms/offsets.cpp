// The offsets (Mears and Wentz 2009, 3c): what each satellite is always wrong by.
//
//   error = offset(satellite, latitude, surface)
//
// Each row is fitted on its own, and the profile is then smoothed by a boxcar.
#include <mwcdr/text.hpp>

#include "terms.hpp"

namespace mwcdr::merge {
namespace {

class Offsets : public Term {
 public:
  using Term::Term;

  static StepInfo info() {
    return {.name = "offsets",
            .summary = "A term of the merge: each satellite's constant error",
            .citation = "Mears and Wentz 2009, 3c",
            .options = {
                {"offsets_by", MWCDR_OPTION_TEXT, "surface",
                 "one for each satellite, for each row too, or for each row and surface", "",
                 "satellite latitude surface"},
                {"offset_bands", MWCDR_OPTION_INTEGER, "1", "rows in the boxcar"},
            }};
  }

  TermDesign design() const override {
    enum { kBySatellite, kByLatitude, kBySurface };
    const int by = key("offsets_by").choice();
    return {.flags = MWCDR_TERM_OFFSETS,
            .variable = "offset",
            .label = "offset",
            .long_name = "constant error",
            .units = "K",
            .fit = MWCDR_FIT_BANDS,
            .surfaces = by == kBySurface ? MWCDR_SURFACES_APART : MWCDR_SURFACES_TOGETHER,
            .band_rows = by == kBySatellite ? MWCDR_ALL_ROWS : 1,
            .boxcar_rows = key("offset_bands").odd_rows()};
  }

  bool basis(const TermSample& /*sample*/, std::span<double> values) const override {
    values[0] = 1;
    return true;
  }

  // One month of overlap is enough, but a chain of overlaps must tie the whole family together.
  void judge(int family, std::span<int8_t> fitted) {
    std::map<int, Names> chains;
    for (const TermSatellite& satellite : satellites_of(family)) {
      chains[satellite.chain].push_back(satellite.with_months());
      fitted[satellite.index] = satellite.overlap_months.empty() ? 0 : 1;
    }
    if (chains.size() == 1) return;
    Names texts;
    for (const auto& [anchor, names] : chains) texts.push_back(join(names));
    go_without("no chain of overlaps ties " + join(texts, " to "),
               "the offsets between these groups are left out, and the record may jump");
  }

  // The method's own offsets, so that what its smoothing takes from them counts as an error.
  static void plant(const TermDraw& draw, std::span<Zonal> planted) {
    for (size_t satellite = 0; satellite < planted.size(); ++satellite) {
      for (int slot = 0; slot < kSlots; ++slot) {
        planted[satellite][slot] = draw.sign * draw.own[satellite][slot];
      }
    }
  }
};

}  // namespace

const mwcdr_step* offsets_term() { return describe_term<Offsets>(); }

}  // namespace mwcdr::merge
