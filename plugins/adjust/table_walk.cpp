#include "table_walk.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>

namespace mwcdr::adjust {
namespace {

constexpr size_t kRunFootprints = 480;

double middle_of_month(int month) {
  return (start_of_month(month) + start_of_month(month + 1)) / 2;
}

}  // namespace

std::vector<std::vector<int32_t>> channels_to_adjust(const Context& context, const Dataset& swath) {
  const auto present = swath.get<int32_t>("channel", {"channel"});
  std::vector<std::vector<int32_t>> groups;
  for (const int32_t channel :
       rtm::layer_channels(context, swath.text("instrument"), context.text("definitions"))) {
    if (std::find(present.begin(), present.end(), channel) == present.end()) continue;
    if (groups.empty() || groups.back().size() == kChannelsAtOnce) groups.emplace_back();
    groups.back().push_back(channel);
  }
  if (groups.empty()) {
    context.note(swath.text("instrument") + " swaths have no layer channel, and are not adjusted");
  }
  return groups;
}

const Instrument& instrument_of(const Context& context, const Dataset& swath) {
  const Instrument& instrument = find_instrument(context, swath.text("instrument"));
  if (swath.dimension("fov") != static_cast<size_t>(instrument.views)) {
    throw BadInput(fmt::format("its scans have {} views, but those of {} have {}",
                               swath.dimension("fov"), instrument.name, instrument.views));
  }
  return instrument;
}

void TableWalk::blend(const rtm::ZoneTable& table, const std::vector<int32_t>& channels,
                      double day) {
  if (&table == table_ && channels == channels_ && day == day_) return;
  table_ = nullptr;
  const double noon = (day + 0.5) * kSecondsPerDay;
  const int month = month_of(noon);
  const int neighbour = noon < middle_of_month(month) ? month - 1 : month + 1;
  const auto share = static_cast<float>((noon - middle_of_month(month)) /
                                        (middle_of_month(neighbour) - middle_of_month(month)));
  const size_t count = table.zones * table.kind.terms;
  terms_.resize(count + table.kind.terms);
  std::fill_n(&terms_[count], table.kind.terms, Channels{} + kMissing);
  std::array<const float*, kChannelsAtOnce> own{};
  std::array<const float*, kChannelsAtOnce> other{};
  for (size_t lane = 0; lane < kChannelsAtOnce; ++lane) {
    const size_t index = table.index_of(channels[lane % channels.size()], month % 12);
    own[lane] = table.at(index, month % 12, 0).data();
    other[lane] = table.has_month(index, neighbour % 12) ? table.at(index, neighbour % 12, 0).data()
                                                         : own[lane];
  }
  for (size_t i = 0; i < count; ++i) {
    const Channels from = {own[0][i], own[1][i], own[2][i], own[3][i]};
    const Channels to = {other[0][i], other[1][i], other[2][i], other[3][i]};
    terms_[i] = from + share * (to - from);
  }
  table_ = &table;
  channels_ = channels;
  day_ = day;
}

void TableWalk::walk(const Swath& swath, const rtm::ZoneTable& table,
                     const std::vector<int32_t>& channels, std::span<float> adjustment,
                     const Action& action) {
  const size_t most_scans = std::max<size_t>(kRunFootprints / swath.views, 1);
  std::vector<int32_t> zones(most_scans * swath.views);
  std::vector<float> scratch(2 * zones.size());
  const auto start_of = [&](size_t lane, size_t scan) {
    return (swath.index_of(channels[lane]) * swath.scans + scan) * swath.views;
  };
  for (size_t first = 0, end = 0; first < swath.scans; first = end) {
    end = first + 1;
    if (!is_valid_time(swath.time[first])) {
      for (size_t lane = 0; lane < channels.size(); ++lane) {
        std::fill_n(&swath.temperature[start_of(lane, first)], swath.views, kMissing);
      }
      continue;
    }
    const double day = std::floor(swath.time[first] / kSecondsPerDay);
    const auto same_day = [&](double time) {
      return time >= day * kSecondsPerDay && time < (day + 1) * kSecondsPerDay;
    };
    while (end < std::min(swath.scans, first + most_scans) && same_day(swath.time[end])) ++end;
    blend(table, channels, day);

    const size_t count = (end - first) * swath.views;
    find_cells(swath.latitude.subspan(first * swath.views, count),
               swath.longitude.subspan(first * swath.views, count), {zones.data(), count});
    const auto unknown = static_cast<int32_t>(table.zones);
    for (size_t i = 0; i < count; ++i)
      zones[i] = zones[i] < 0 ? unknown : table.zone_of_cell[zones[i]];

    Footprints run{end - first, swath.views, zones.data(), terms_.data(), {}, {}};
    for (size_t lane = 0; lane < kChannelsAtOnce; ++lane) {
      const bool used = lane < channels.size();
      run.temperature[lane] = used ? &swath.temperature[start_of(lane, first)] : scratch.data();
      run.adjustment[lane] = used ? &adjustment[start_of(lane, first)] : &scratch[zones.size()];
    }
    action(run, first);
  }
}

}  // namespace mwcdr::adjust
