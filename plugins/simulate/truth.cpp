#include "truth.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/rtm/zone_table.hpp>
#include <numeric>

#include "world.hpp"

namespace mwcdr::simulate {
namespace {

Dataset planted_flaws(const Context& context, const std::vector<Mission>& missions) {
  Dataset planted("table");
  planted.set_file_name("truth/planted.nc");
  planted.set_text("note_simulated", kSimulatedNote);
  Names platforms;
  Names instruments;
  int most_views = 0;
  for (const Mission& mission : missions) {
    platforms.push_back(mission.platform);
    instruments.push_back(mission.instrument);
    most_views = std::max(most_views, find_instrument(context, mission.instrument).views);
  }
  planted.add_texts("platform", "mission", platforms);
  planted.add_texts("instrument", "mission", instruments);
  planted.set_dimension("view", most_views);
  const auto offset = planted.add<double>("offset", {"mission"}, "K", "error in the global mean");
  const auto factor =
      planted.add<double>("target_factor", {"mission"}, "1", "error for each K of the target");
  const auto roll = planted.add<double>("roll", {"mission"}, "degree", "roll to the right");
  const auto decay =
      planted.add<double>("decay", {"mission"}, "km year-1", "beyond the real decay");
  const auto views = planted.add<double>("view_error", {"mission", "view"}, "K",
                                         "error of each view, beyond the spillover");
  for (size_t i = 0; i < missions.size(); ++i) {
    const Flaws flaws = flaws_of(context, missions[i].platform);
    offset[i] = flaws.offset;
    factor[i] = flaws.target_factor;
    roll[i] = flaws.roll;
    decay[i] = flaws.decay;
    const Instrument& instrument = find_instrument(context, missions[i].instrument);
    for (int view = 0; view < instrument.views; ++view)
      views[i * most_views + view] = flaws.at_view(instrument, view);
  }
  return planted;
}

// A layer's mean state in each cell, and its change for a unit of warming.
std::vector<std::array<float, 2>> layer_response(const Context& context,
                                                 const Instrument& instrument, const Layer& layer,
                                                 int month_of_year) {
  // In the groups in which the orbits' channels are worked out, so that the work is shared.
  std::vector<int32_t> group = rtm::layer_channels(context, instrument.name);
  const size_t place = std::find(group.begin(), group.end(), layer.channel) - group.begin();
  group.erase(group.begin(), group.begin() + static_cast<ptrdiff_t>(place / kLanes * kLanes));
  group.resize(std::min(group.size(), kLanes));
  const Responses& responses = Responses::of(context, instrument, group, month_of_year);

  std::vector<std::array<float, 2>> map(kCells);
  for (const rtm::View& view : rtm::layer_views(instrument, layer, layer.to_nadir)) {
    const auto slant =
        static_cast<float>(1 / std::cos(view.incidence * rtm::kRadiansPerDegree) - 1);
    for (int cell = 0; cell < kCells; ++cell) {
      const float mean = responses.brightness(cell, {1, 0}, slant)[place % kLanes];
      const float warmed = responses.brightness(cell, {1, 1}, slant)[place % kLanes];
      map[cell][0] += static_cast<float>(view.weight * mean);
      map[cell][1] += static_cast<float>(view.weight * (warmed - mean));
    }
  }
  return map;
}

Dataset true_record(const Context& context, const Instrument& instrument, const Layer& layer,
                    const std::vector<int>& months) {
  Dataset record("record");
  record.set_file_name("truth/" + layer.name + ".nc");
  record.set_text("title", "The true " + layer.name + " of a simulated atmosphere");
  record.set_text("layer", layer.name);
  record.set_text(kTruthAttribute,
                  "the daily mean as " + instrument.name + " sees it, without weather");
  record.set_text("note_simulated", kSimulatedNote);
  add_month_coordinate(record, months);
  add_cell_coordinates(record);
  const auto kelvin =
      record.add<float>("brightness_temperature", {"time", "latitude", "longitude"}, "K");
  const auto times = record.get<double>("time", {"time"});
  const double trend = context.number("trend");
  for (size_t first = 0; first < std::min<size_t>(months.size(), 12); ++first) {
    const auto response = layer_response(context, instrument, layer, months[first] % 12);
    for (size_t step = first; step < months.size(); step += 12) {
      for (int row = 0; row < kRows; ++row) {
        const float amplitude = warming(trend, times[step], row);
        for (int cell = row * kColumns; cell < (row + 1) * kColumns; ++cell) {
          kelvin[step * kCells + cell] = response[cell][0] + amplitude * response[cell][1];
        }
      }
    }
  }
  return record;
}

}  // namespace

void emit_truth(const Context& context, const std::vector<Mission>& missions) {
  context.emit(planted_flaws(context, missions));
  int last = 0;
  for (const Mission& mission : missions) last = std::max(last, mission.months.back());
  std::vector<int> months(last - missions[0].months[0] + 1);
  std::iota(months.begin(), months.end(), missions[0].months[0]);
  for (const Mission& mission : missions) {
    const auto layers =
        find_layers(context, mission.instrument, find_method(context, context.text("method")));
    for (const Layer& layer : layers) {
      context.emit(
          true_record(context, find_instrument(context, mission.instrument), layer, months));
    }
    if (!layers.empty()) return;
  }
}

}  // namespace mwcdr::simulate
