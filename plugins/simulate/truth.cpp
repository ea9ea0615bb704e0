// Works out each layer's true record, and lists the errors that were injected.
#include "truth.hpp"

#include <cmath>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/calendar.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

#include "faults.hpp"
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

// The patterns that have a monthly mean come first; the others are daily cycles.
using Lasting = std::array<float, kSkin>;
// A layer's mean state in each cell, and its change for a unit of each of those patterns.
using Response = std::vector<Lasting>;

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

  const bool dirty = is_dirty(context);
  const Responses::MeanState state =
      dirty ? Responses::blended_state(context, instrument, group, month_of_year, kMeanSeasonShares)
            : responses.mean_state();

  for (const rtm::View& view : rtm::layer_views(instrument, layer, false)) {
    const auto slant = static_cast<float>(1 / std::cos(view.incidence * kRadiansPerDegree) - 1);
    for (int cell = 0; cell < kCells; ++cell) {
      const auto seen = [&](int pattern, float at_slant) {
        Amplitudes amplitudes{};
        amplitudes[pattern] = 1;
        return responses.brightness(state, cell, amplitudes, at_slant)[place % kLanes];
      };
      const double weight = channel.weight * view.weight;
      const float mean = seen(kMeanState, slant);
      map[cell][kMeanState] +=
          static_cast<float>(weight * (layer.to_nadir ? seen(kMeanState, 0) : mean));
      for (int pattern = kWarming; pattern <= (dirty ? kStratosphere : kWarming); ++pattern)
        map[cell][pattern] += static_cast<float>(weight * (seen(pattern, slant) - mean));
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

// The mean amplitudes of kTroposphere and kStratosphere in a month; 0 unless the run is dirty.
struct MeanWeather {
  MeanWeather(const Context& context, int month) {
    if (!is_dirty(context)) return;
    const auto day = [](int number) {
      return std::llround(start_of_month(number) / kSecondsPerDay);
    };
    waves = weather_waves(seed_of(context), day(month), day(month + 1) - day(month));
    zonal = ZonalWeather(context).mean_of(month);
  }

  float kelvin(const Response& response, int cell) const {
    if (waves.empty()) return 0;
    return (waves[cell] + zonal[0][cell / kColumns]) * response[cell][kTroposphere] +
           zonal[1][cell / kColumns] * response[cell][kStratosphere];
  }

  std::vector<float> waves;
  ZonalAnomalies zonal{};
};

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
    std::array<float, kRows> mean{};
    std::vector<int> same_months;
    for (int month = first; month <= last; ++month) {
      const auto amplitudes = warming(context.number("trend"), middle_of(month));
      for (int row = 0; row < kRows; ++row)
        mean[row] += amplitudes[row] / static_cast<float>(last - first + 1);
      if (month % 12 == month_of_year) same_months.push_back(month);
    }
    const Response& before = responses[i - 1];
    Response& own = responses[i];
    for (int cell = 0; cell < kCells; ++cell) {
      own[cell][kMeanState] =
          before[cell][kMeanState] +
          mean[cell / kColumns] * (before[cell][kWarming] - own[cell][kWarming]);
    }
    for (const int month : same_months) {
      const MeanWeather weather(context, month);
      for (int cell = 0; cell < kCells; ++cell) {
        own[cell][kMeanState] += (weather.kelvin(before, cell) - weather.kelvin(own, cell)) /
                                 static_cast<float>(same_months.size());
      }
    }
  }
  return responses;
}

void fill_month(const Context& context, const std::vector<InstrumentSpan>& spans,
                const std::vector<Response>& responses, int month, std::span<float> map) {
  const auto amplitudes = warming(context.number("trend"), middle_of(month));
  const MeanWeather weather(context, month);
  float count = 0;
  for (size_t i = 0; i < spans.size(); ++i) {
    if (month < spans[i].first || month > spans[i].last) continue;
    ++count;
    for (int cell = 0; cell < kCells; ++cell) {
      const Lasting& response = responses[i][cell];
      const float kelvin = response[kMeanState] + amplitudes[cell / kColumns] * response[kWarming] +
                           weather.kelvin(responses[i], cell);
      map[cell] = count == 1 ? kelvin : map[cell] + (kelvin - map[cell]) / count;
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
  const std::string mean =
      is_dirty(context) ? "the mean of the whole month" : "the daily mean without weather";
  record.set_text(kTruthAttribute, mean + ", as seen by " + join(instruments, " and then "));
  mark_simulated(record);
  const Record maps = Record::add_to(record, "K");
  for (size_t first = 0; first < std::min<size_t>(months.size(), 12); ++first) {
    const std::vector<Response> responses = joined_responses(context, spans, months[first] % 12);
    for (size_t step = first; step < months.size(); step += 12) {
      fill_month(context, spans, responses, months[step], maps.map(step));
    }
  }
  return record;
}

}  // namespace

void emit_truth(const Context& context, const std::vector<Mission>& missions) {
  context.emit(errors_dataset(context, missions));
  if (is_dirty(context)) {
    context.emit(fault_list(context, missions));
    context.emit(warming_list(context));
  }
  for (const auto& [layer, spans] : spans_by_layer(context, missions)) {
    context.emit(true_record(context, layer, spans));
  }
}

}  // namespace mwcdr::simulate
