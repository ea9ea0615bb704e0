// Sets up and emits a decoder's swath, names its platform, and reports cut or joined files.
#include <fmt/core.h>

#include <cmath>
#include <cstring>
#include <mwcdr/calendar.hpp>
#include <mwcdr/decoder.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

std::span<uint8_t> add_quality_flag(Dataset& swath) {
  const auto flags = swath.add<uint8_t>("quality_flag", {"channel", "scan"}, "", "quality flag");
  swath.set_numbers<uint8_t>("flag_masks",
                             {kUnusableScan, kCalibrationError, kTimeOutOfSequence,
                              kDoubtfulLocation, kTemperatureOutOfRange, kMoonInView},
                             "quality_flag");
  swath.set_text("flag_meanings",
                 "unusable_scan calibration_error time_out_of_sequence doubtful_location "
                 "temperature_out_of_range moon_in_space_view",
                 "quality_flag");
  return flags;
}

CountArrays add_counts(Dataset& swath) {
  const Names rows = {"channel", "scan"};
  swath.set_dimension("band_constant", 3);
  CountArrays views;
  views.scene =
      swath.add<uint16_t>("scene_count", {"channel", "scan", "fov"}, "1", "Earth view count");
  add_view_counts(swath, views);
  return {views.scene,
          views.space,
          views.warm,
          swath.add<float>("space_temperature", rows, "K", "temperature of the space view"),
          swath.add<float>("warm_temperature", rows, "K", "temperature of the warm view"),
          swath.add<float>("nonlinearity", rows, "m2 sr cm-1 mW-1", "nonlinearity parameter"),
          swath.add<double>("band_constants", {"channel", "band_constant"}, "",
                            "wavenumber (cm-1), offset (K) and slope of the Planck function")};
}

MWCDR_VECTORISED bool any_out_of_range(std::span<const float> kelvin) {
  const size_t count = kelvin.size();
  int32_t any = 0;
#pragma omp simd reduction(| : any)
  for (size_t i = 0; i < count; ++i)
    any |= static_cast<int32_t>((kelvin[i] < 50) | (kelvin[i] > 350));
  return any != 0;
}

void flag_out_of_range(const SwathArrays& swath) {
  if (swath.quality_flag.empty() || !any_out_of_range(swath.temperature)) return;
  for (size_t row = 0; row < swath.quality_flag.size(); ++row) {
    if (any_out_of_range(swath.temperature.subspan(row * swath.views, swath.views)))
      swath.quality_flag[row] |= kTemperatureOutOfRange;
  }
}

}  // namespace

void add_view_counts(Dataset& swath, CountArrays& counts) {
  counts.space = swath.add<float>("space_count", {"channel", "scan"}, "1", "mean space view count");
  counts.warm = swath.add<float>("warm_count", {"channel", "scan"}, "1", "mean warm view count");
}

NewSwath::NewSwath(const Context& context, const Part& part, const std::string& kind, size_t scans,
                   const Offers& offers)
    : dataset(make_wanted_swath(context, part.platform, find_instrument(context, part.instrument),
                                kind, scans, offers.target_temperature)) {
  const Swath swath(dataset);
  arrays = {swath.scans,        swath.views,       swath.channel,           swath.time,
            swath.height,       swath.ascending,   swath.latitude,          swath.longitude,
            swath.zenith_angle, swath.temperature, swath.target_temperature};
  if (offers.solar_zenith_angle && context.wants_variable("solar_zenith_angle")) {
    arrays.solar_zenith_angle = dataset.add<float>("solar_zenith_angle", {"scan", "fov"}, "degree");
    dataset.set_text("standard_name", "solar_zenith_angle", "solar_zenith_angle");
    dataset.set_text("coordinates", "latitude longitude", "solar_zenith_angle");
  }
  if (offers.quality_flag && context.wants_variable("quality_flag")) {
    arrays.quality_flag = add_quality_flag(dataset);
  }
  if (offers.counts &&
      (context.wants_variable("scene_count") || context.wants_variable("space_count")))
    arrays.counts = add_counts(dataset);
}

void NewSwath::emit(const Context& context) {
  flag_out_of_range(arrays);
  const auto is_missing = [](double value) { return std::isnan(value); };
  if (std::all_of(arrays.time.begin(), arrays.time.end(), is_missing)) {
    context.skip("none of its scans has a time");
  } else if (!arrays.temperature.empty() &&
             std::all_of(arrays.temperature.begin(), arrays.temperature.end(), is_missing)) {
    context.warn(fmt::format("an input from {} {} has no usable temperature in the channels wanted",
                             dataset.text("platform"), dataset.text("instrument")));
  }
  context.emit(std::move(dataset));
}

void NewSwath::set_orbit_numbers(int first, int last) {
  if (first > 0) dataset.set_number<int32_t>("orbit_number", first);
  if (last > 0) dataset.set_number<int32_t>("last_orbit_number", last);
}

std::string platform_by_code(const Context& context, const std::string& column, int code) {
  std::string platform = platform_with(context, column, std::to_string(code));
  if (platform.empty()) {
    throw BadInput(fmt::format("no satellite has the {} {} in satellites.csv", column, code));
  }
  return platform;
}

Names words_in_name(std::string_view path) { return split(path.substr(path.rfind('/') + 1), "._"); }

std::string platform_in_name(const Context& context, const std::string& column,
                             std::string_view path) {
  for (const std::string& word : words_in_name(path)) {
    std::string platform = platform_with(context, column, word);
    if (!platform.empty()) return platform;
  }
  return {};
}

void mark_unverified(Dataset& swath, const std::string& format) {
  swath.set_text("note_decoder", "the reader of " + format + " is unverified on real data");
}

void mark_assumed_kind(Dataset& swath, const std::string& format) {
  swath.set_text("note_kind", fmt::format("{} is taken to hold {} temperatures", format,
                                          temperature_kind(swath)));
}

TimeSpan survey_span(const Context& context, const Input& input, double scan_period,
                     const std::function<FileTimes(std::span<const uint8_t>)>& read) {
  const FileTimes head = read(input.head);
  if (header_is_borne_out(head.header, head.announced, head.scans, scan_period)) return head.header;
  const FileTimes all = read(context.input_bytes());
  if (all.scans.empty()) throw BadInput("cut short or empty: it has no whole scan");
  if (const std::optional<TimeSpan> span = span_of_sound_scans(all.scans)) return *span;
  if (std::any_of(all.scans.begin(), all.scans.end(),
                  [&](double time) { return all.header.holds(time); })) {
    return all.header;
  }
  throw BadInput(
      "its records have no times that follow each other; it is damaged, or they have another "
      "length than the usual one");
}

void report_times(const Context& context, const Input& input, const Part& part,
                  const FileTimes& times) {
  if (!times.header.holds(part.start) || !times.header.holds(part.end)) {
    context.warn(fmt::format("{}: the dates in its header are wrong; its scans run from {} to {}",
                             input.name, format_time(part.start), format_time(part.end)));
  }
  report_if_cut(context, times.scans.size(), times.announced);
  if (times.announced == 0 || times.scans.size() <= times.announced) return;
  const TimeSpan span{part.start, part.end};
  const auto strays = std::count_if(times.scans.begin() + static_cast<ptrdiff_t>(times.announced),
                                    times.scans.end(), [&](double at) { return !span.holds(at); });
  if (strays == 0) return;
  context.skip(
      fmt::format("beyond the {} scans that it announces, {} records lie outside its dates",
                  times.announced, strays));
}

void report_joined(const Context& context, size_t scans) {
  context.skip(fmt::format(
      "only its first {} scans were read; what follows is damage, or another file that was joined "
      "to it and must be given by itself",
      scans));
}

void report_if_joined(const Context& context, size_t scans) {
  constexpr size_t kSignature = 8;
  const std::span<const uint8_t> file = context.input_bytes();
  if (file.size() > kSignature &&
      memmem(&file[kSignature], file.size() - kSignature, file.data(), kSignature) != nullptr) {
    report_joined(context, scans);
  }
}

void report_if_cut(const Context& context, size_t scans, size_t announced) {
  if (scans >= announced) return;
  context.skip(fmt::format("cut short: only {} of its {} scans are there", scans, announced));
}

}  // namespace mwcdr
