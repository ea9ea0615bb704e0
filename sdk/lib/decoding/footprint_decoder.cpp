// Surveys a file's footprints into parts, and decodes each part into a swath.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/footprint_decoder.hpp>

namespace mwcdr {

std::vector<size_t> wanted_channel_places(const Context& context, const Instrument& instrument) {
  std::vector<size_t> columns;
  for (size_t place = 0; place < instrument.channels.size(); ++place) {
    if (context.wants_channel(instrument.channels[place].number)) columns.push_back(place);
  }
  return columns;
}

NewSwath swath_of_footprints(const Context& context, const Part& part, const Footprints& footprints,
                             std::span<const size_t> columns) {
  const Instrument& instrument = find_instrument(context, part.instrument);
  const std::vector<RebuiltScan> scans =
      rebuild_scans(footprints.list, instrument.views, instrument.scan_period);
  size_t placed = 0;
  for (const RebuiltScan& scan : scans) placed += scan.footprints.size();
  if (placed == 0) throw BadInput("no footprint has a valid time and view number");
  if (placed < footprints.list.size()) {
    context.skip(fmt::format("{} of its {} footprints have no valid time or view number",
                             footprints.list.size() - placed, footprints.list.size()));
  }

  NewSwath swath(context, part, footprints.kind, scans.size(),
                 {.solar_zenith_angle = true, .quality_flag = true});
  fill_swath(footprints, scans, columns, swath.arrays);
  swath.set_orbit_numbers(footprints.list[scans.front().footprints.front()].orbit,
                          footprints.list[scans.back().footprints.back()].orbit);
  return swath;
}

void FootprintDecoder::survey(const Input& input) {
  const FootprintFile file = read(input);
  std::string loss = file.loss;
  bool found = false;
  for (size_t index = 0; index < file.instruments.size(); ++index) {
    const Footprints& footprints = file.instruments[index];
    Part part{.platform = footprints.platform,
              .instrument = footprints.instrument,
              .index = static_cast<int64_t>(index)};
    for (const Footprint& footprint : footprints.list) {
      part.start = std::fmin(part.start, footprint.time);
      part.end = std::fmax(part.end, footprint.time);
    }
    try {
      if (part.platform.empty()) {
        part.platform = platform_by_code(context(), "wmo_id", footprints.wmo_id);
      }
      if (std::isnan(part.start)) throw BadInput("no footprint has a valid time");
    } catch (const BadInput& error) {  // The other satellites in the file are still good.
      loss += (loss.empty() ? "" : "; ") + std::string(error.what());
      continue;
    }
    context().add_part(part);
    found = true;
  }
  if (!found) throw BadInput(loss.empty() ? "it holds no footprint" : loss);
  if (!loss.empty()) context().skip(loss, std::string(input.name));
}

void FootprintDecoder::decode(const Input& input, const Part& part) {
  const FootprintFile file = read(input);
  if (part.index >= std::ssize(file.instruments)) throw BadInput("it changed while it was read");
  const Footprints& footprints = file.instruments[part.index];
  NewSwath swath = swath_of_footprints(
      context(), part, footprints,
      wanted_channel_places(context(), find_instrument(context(), part.instrument)));
  if (file.instruments.size() > 1) {
    const std::string_view name = input.name.substr(input.name.rfind('/') + 1);
    swath.dataset.set_file_name(fmt::format("{}_{}_{}.nc", name, part.platform, part.instrument));
  }
  complete(swath);
  swath.emit(context());
}

}  // namespace mwcdr
