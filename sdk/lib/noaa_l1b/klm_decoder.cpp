#include <mwcdr/klm_decoder.hpp>

namespace mwcdr::l1b {

Probe probe_klm(const Input& input, const KlmLayout& layout) {
  if (find_header(input.head, layout)) return {100};
  return {0, "no such header"};
}

void KlmDecoder::survey(const Input& input) {
  const KlmFile file(input.head, layout_);
  const TimeSpan span = file.span();
  context().add_part({.platform = platform_by_code(context(), "klm_code", file.spacecraft()),
                      .instrument = layout_.instrument,
                      .start = span.start,
                      .end = span.end});
}

void KlmDecoder::decode(const Input& /*input*/, const Part& part) {
  const KlmFile file(context().input_bytes(), layout_);
  NewSwath swath(context(), part, "antenna", file.records().count,
                 {.target_temperature = true,
                  .solar_zenith_angle = true,
                  .quality_flag = true,
                  .counts = offers_counts_});
  const OrbitNumbers orbits = file.orbits();
  swath.set_orbit_numbers(orbits.first, orbits.last);
  read(file, swath);
  report_if_cut(context(), file.records().count, file.records().announced);
  swath.emit(context());
}

}  // namespace mwcdr::l1b
