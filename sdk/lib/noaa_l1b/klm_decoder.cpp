// Probes, surveys and decodes a level 1b file, leaving the channels to the instrument's plugin.
#include <mwcdr/klm_decoder.hpp>

namespace mwcdr::l1b {
namespace {

FileTimes times_of(const KlmFile& file) {
  return {file.stated_span(), file.records().announced, file.times()};
}

}  // namespace

Probe probe_klm(const Input& input, const KlmLayout& layout) {
  if (find_header(input.head, layout)) return {100};
  return {0, "no such header"};
}

void KlmDecoder::survey(const Input& input) {
  const KlmFile file(input.head, layout_);
  const TimeSpan span = survey_span(context(), input, layout_.scan_period,
                                    [&](Bytes bytes) { return times_of(KlmFile(bytes, layout_)); });
  context().add_part({.platform = platform_by_code(context(), "klm_code", file.spacecraft()),
                      .instrument = layout_.instrument,
                      .start = span.start,
                      .end = span.end});
}

void KlmDecoder::decode(const Input& input, const Part& part) {
  const KlmFile file(context().input_bytes(), layout_);
  NewSwath swath(context(), part, "antenna", file.records().count,
                 {.target_temperature = true,
                  .solar_zenith_angle = true,
                  .quality_flag = true,
                  .counts = offers_counts_ && context().wants_variable("scene_count")});
  // The calibration views alone cost far less than all that recalibration needs.
  CountArrays& counts = swath.arrays.counts;
  if (offers_counts_ && !counts.wanted() && context().wants_variable("space_count"))
    add_view_counts(swath.dataset, counts);
  const OrbitNumbers orbits = file.orbits();
  swath.set_orbit_numbers(orbits.first, orbits.last);
  read(file, swath);
  report_times(context(), input, part, times_of(file));
  if (file.records().more) report_joined(context(), file.records().count);
  swath.emit(context());
}

}  // namespace mwcdr::l1b
