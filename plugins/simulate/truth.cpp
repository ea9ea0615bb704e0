// Works out each layer's true record, and lists the errors that were injected.
#include "truth.hpp"

#include <cmath>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/calendar.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

#include "world.hpp"

namespace mwcdr::simulate {
namespace {

Dataset errors_dataset(const Context& context, const std::vector<Mission>& missions) {
  Dataset planted("table");
  planted.set_file_name("truth/planted.nc");
  mark_simulated(planted);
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
    const InjectedErrors errors = injected_errors(context, missions[i].platform);
    offset[i] = errors.offset;
    factor[i] = errors.target_factor;
    roll[i] = errors.roll;
    decay[i] = errors.decay;
    const Instrument& instrument = find_instrument(context, missions[i].instrument);
    for (int view = 0; view < instrument.views; ++view)
      views[i * most_views + view] = errors.at_view(instrument, view);
  }
  return planted;
}

// A layer's mean state in each cell, and its change for a unit of warming.
using Response = std::vector<std::array<float, 2>>;

// Referring a layer to nadir moves its mean state alone: a change is still seen by its own views.
void add_response(const Context& context, const Instrument& instrument, const Layer& layer,
                  WeightedChannel channel, int month_of_year, Response& map) {
  // In the groups in which the orbits' channels are worked out, so that the work is shared.
  std::vector<int32_t> group =
      layer_channels(context, instrument.name, context.text("definitions"));
  const size_t place = std::find(group.begin(), group.end(), channel.number) - group.begin();
  group.erase(group.begin(), group.begin() + static_cast<ptrdiff_t>(place / kLanes * kLanes));
  group.resize(std::min(group.size(), kLanes));
  const Responses& responses = Responses::of(context, instrument, group, month_of_year);

  for (const rtm::View& view : rtm::layer_views(instrument, layer, false)) {
    const auto slant = static_cast<float>(1 / std::cos(view.incidence * kRadiansPerDegree) - 1);
    for (int cell = 0; cell < kCells; ++cell) {
      const float mean = responses.brightness(cell, {1, 0}, slant)[place % kLanes];
      const float warmed = responses.brightness(cell, {1, 1}, slant)[place % kLanes];
      const float referred =
          layer.to_nadir ? responses.brightness(cell, {1, 0}, 0)[place % kLanes] : mean;
      map[cell][0] += static_cast<float>(channel.weight * view.weight * referred);
      map[cell][1] += static_cast<float>(channel.weight * view.weight * (warmed - mean));
    }
  }
}

Response layer_response(const Context& context, const Instrument& instrument, const Layer& layer,
                        int month_of_year) {
  Response map(kCells);
  for (const WeightedChannel& channel : layer.channels())
    add_response(context, instrument, layer, channel, month_of_year, map);
  return map;
}

// One instrument's part in a layer.
struct InstrumentSpan {
  const Instrument* instrument;
  Layer layer;
  int first;  // month numbers
  int last;
};

std::map<std::string, std::vector<InstrumentSpan>> spans_by_layer(
    const Context& context, const std::vector<Mission>& missions) {
  const Method& method = find_method(context, context.text("method"));
  std::map<std::string, std::vector<InstrumentSpan>> layers;
  for (const Mission& mission : missions) {
    const Instrument* instrument = &find_instrument(context, mission.instrument);
    for (const Layer& layer :
         find_layers(context, mission.instrument, method, context.text("definitions"))) {
      std::vector<InstrumentSpan>& spans = layers[layer.name];
      const auto own = std::find_if(spans.begin(), spans.end(), [&](const InstrumentSpan& span) {
        return span.instrument == instrument;
      });
      if (own == spans.end()) {
        spans.push_back({instrument, layer, mission.months.front(), mission.months.back()});
      } else {
        own->last = std::max(own->last, mission.months.back());
      }
    }
  }
  return layers;
}

double middle_of(int month) { return (start_of_month(month) + start_of_month(month + 1)) / 2; }

// Each instrument's response, shifted to agree with the one before it over their overlap.
std::vector<Response> joined_responses(const Context& context,
                                       const std::vector<InstrumentSpan>& spans,
                                       int month_of_year) {
  std::vector<Response> responses;
  for (size_t i = 0; i < spans.size(); ++i) {
    responses.push_back(
        layer_response(context, *spans[i].instrument, spans[i].layer, month_of_year));
    if (i == 0) continue;
    const int first = spans[i].first;
    const int last = std::clamp(spans[i - 1].last, first, spans[i].last);
    const double trend = context.number("trend");
    for (int row = 0; row < kRows; ++row) {
      float mean = 0;
      for (int month = first; month <= last; ++month)
        mean += warming(trend, middle_of(month), row) / static_cast<float>(last - first + 1);
      for (int cell = row * kColumns; cell < (row + 1) * kColumns; ++cell) {
        const auto [state, change] = responses[i - 1][cell];
        responses[i][cell][0] = state + mean * (change - responses[i][cell][1]);
      }
    }
  }
  return responses;
}

void fill_month(const std::vector<InstrumentSpan>& spans, const std::vector<Response>& responses,
                double trend, int month, std::span<float> map) {
  float count = 0;
  for (size_t i = 0; i < spans.size(); ++i) {
    if (month < spans[i].first || month > spans[i].last) continue;
    ++count;
    for (int row = 0; row < kRows; ++row) {
      const float amplitude = warming(trend, middle_of(month), row);
      for (int cell = row * kColumns; cell < (row + 1) * kColumns; ++cell) {
        const float kelvin = responses[i][cell][0] + amplitude * responses[i][cell][1];
        map[cell] = count == 1 ? kelvin : map[cell] + (kelvin - map[cell]) / count;
      }
    }
  }
}

Dataset true_record(const Context& context, const std::string& layer,
                    const std::vector<InstrumentSpan>& spans) {
  Names instruments;
  int last = 0;
  for (const InstrumentSpan& span : spans) {
    instruments.push_back(span.instrument->name);
    last = std::max(last, span.last);
  }
  std::vector<int> months(last - spans[0].first + 1);
  std::iota(months.begin(), months.end(), spans[0].first);
  Dataset record = make_record_axes("record", layer, months);
  record.set_file_name("truth/" + layer + ".nc");
  record.set_text("title", "The true " + layer + " of a simulated atmosphere");
  record.set_text(kTruthAttribute,
                  "the daily mean without weather, as seen by " + join(instruments, " and then "));
  mark_simulated(record);
  const Record maps = Record::add_to(record, "K");
  for (size_t first = 0; first < std::min<size_t>(months.size(), 12); ++first) {
    const std::vector<Response> responses = joined_responses(context, spans, months[first] % 12);
    for (size_t step = first; step < months.size(); step += 12) {
      fill_month(spans, responses, context.number("trend"), months[step], maps.map(step));
    }
  }
  return record;
}

}  // namespace

void emit_truth(const Context& context, const std::vector<Mission>& missions) {
  context.emit(errors_dataset(context, missions));
  for (const auto& [layer, spans] : spans_by_layer(context, missions)) {
    context.emit(true_record(context, layer, spans));
  }
}

}  // namespace mwcdr::simulate
