// Pairs each message with its tables, and takes footprints from it by mnemonic.
#include <fmt/core.h>

#include <mwcdr/bufr_message.hpp>
#include <mwcdr/calendar.hpp>
#include <mwcdr/ncep_dump.hpp>
#include <mwcdr/ncep_message.hpp>

namespace mwcdr::ncep {
namespace {

constexpr int kNoCode = 1023;  // SAID's own missing value

// Goes through a file's data messages, with the tables that hold for each.
class Walk {
 public:
  Walk(Bytes file, const Format& format) : frames_(find_bufr_frames(file)), format_(format) {
    found.has_tables = std::any_of(frames_.whole.begin(), frames_.whole.end(), is_table);
    if (!found.has_tables && format.spare_tables != nullptr) tables_ = *format.spare_tables;
  }

  // Calls use(frame, place of its type, layout). A message for which that throws is lost.
  template <class Use>
  void run(const Use& use) {
    std::string cause;
    for (const BufrFrame& frame : frames_.whole) {
      try {
        if (is_table(frame)) {
          take_tables(frame);
          continue;
        }
        tables_ended_ = true;
        if (frame.subsets == 0) continue;
        const Known& known = look_up(sequence_of(frame));
        if (!known.fault.empty()) throw BadInput(known.fault);
        if (known.type) use(frame, *known.type, known.layout);
      } catch (const BadInput& error) {
        if (++found.unreadable == 1) cause = fmt::format(" (the first because {})", error.what());
      }
    }
    found.loss = describe_bufr_loss(frames_, found.unreadable) + cause;
  }

  size_t table_sets = 0;
  Inventory found;

 private:
  struct Known {
    std::optional<size_t> type{};  // none if it is not of the format
    Layout layout{};
    std::string fault{};
  };

  static bool is_table(const BufrFrame& frame) { return frame.category == kTableCategory; }

  // A set ends with an empty message or with data. A later set replaces it, as in joined files.
  void take_tables(const BufrFrame& frame) {
    if (std::exchange(tables_ended_, frame.subsets == 0) && frame.subsets > 0) {
      tables_ = {};
      known_.clear();
      ++table_sets;
    }
    if (frame.subsets > 0) tables_.read(frame);
  }

  const Known& look_up(int sequence) {
    const auto [entry, is_new] = known_.try_emplace(sequence);
    Known& known = entry->second;
    if (!is_new) return known;
    try {
      const Mnemonic name = tables_.name_of(sequence);
      for (size_t type = 0; type < format_.types.size(); ++type) {
        if (format_.types[type].name == name) known = {type, tables_.layout_of(sequence)};
      }
      if (!known.type) found.other_types.insert(name.text());
    } catch (const BadInput& error) {
      if (found.has_tables) known.fault = error.what();  // If not, it may be anyone's message.
    }
    return known;
  }

  BufrFrames frames_;
  const Format& format_;
  Tables tables_;
  bool tables_ended_ = true;
  std::map<int, Known> known_;
};

const Column* either(const Message& message, Mnemonic name, Mnemonic other) {
  const Column* column = message.find(name);
  return column != nullptr ? column : message.find(other);
}

const Column& needed(const Message& message, Mnemonic name, Mnemonic other = {}) {
  const Column* column = either(message, name, other == Mnemonic() ? name : other);
  if (column == nullptr) throw BadInput("its type has no element " + name.text());
  return *column;
}

// A message that has all that a footprint needs.
struct Sounding {
  Sounding(const BufrFrame& frame, const Layout& layout, const Type& type)
      : message(frame, layout),
        satellite(needed(message, "SAID")),
        view(needed(message, "FOVN")),
        latitude(needed(message, "CLAT", "CLATH")),
        longitude(needed(message, "CLON", "CLONH")),
        time{&needed(message, "YEAR"), &needed(message, "MNTH"), &needed(message, "DAYS"),
             &needed(message, "HOUR"), &needed(message, "MINU"), &needed(message, "SECO")},
        numbers(message.find_all("CHNM")),
        temperatures(message.find_all(type.temperature)) {
    if (type.channel_state != nullptr) words = message.find_all(type.channel_word);
    if (numbers.empty() || temperatures.size() != numbers.size() ||
        (type.channel_state != nullptr && words.size() != numbers.size())) {
      throw BadInput("its channels do not each have CHNM, " + type.temperature.text() +
                     " and the usual flags");
    }
    const Column* instrument = message.find("SIID");  // Early dumps have another element.
    if (instrument != nullptr && message.constant(*instrument) != type.instrument_code) {
      throw BadInput(std::string("its instrument is not ") + type.instrument);
    }
  }

  Message message;
  const Column& satellite;
  const Column& view;
  const Column& latitude;
  const Column& longitude;
  std::array<const Column*, 6> time;
  std::vector<const Column*> numbers;
  std::vector<const Column*> temperatures;
  std::vector<const Column*> words;
};

// The satellite code and the time of each subset.
class Stamps {
 public:
  void read(const Sounding& sounding) {
    sounding.message.unpack(&sounding.satellite, codes_);
    for (size_t i = 0; i < parts_.size(); ++i) sounding.message.unpack(sounding.time[i], parts_[i]);
    auto& [year, month, day, hour, minute, second] = parts_;
    double start = kMissing;  // of the minute, which many footprints share
    for (size_t i = 0; i < second.size(); ++i) {
      if (i == 0 || minute[i] != minute[i - 1] || hour[i] != hour[i - 1] || day[i] != day[i - 1] ||
          month[i] != month[i - 1] || year[i] != year[i - 1]) {
        start = footprint_time(year[i], month[i], day[i], hour[i], minute[i], 0);
      }
      second[i] = second[i] >= 0 && second[i] < 61 ? start + second[i] : kMissing;
    }
  }
  int code(size_t subset) const { return bufr_integer(codes_[subset], kNoCode); }
  double time(size_t subset) const { return parts_.back()[subset]; }

 private:
  std::vector<double> codes_;
  std::array<std::vector<double>, 6> parts_;
};

class Collector {
 public:
  Collector(const Type& type, const Selection& selection)
      : type_(type), selection_(selection), place_of_channel_(type.channels, -1) {
    reading_.footprints.instrument = type.instrument;
    reading_.footprints.channels = selection.channels.size();
    for (size_t place = 0; place < selection.channels.size(); ++place) {
      place_of_channel_.at(selection.channels[place]) = static_cast<int>(place);
    }
  }

  void add(const BufrFrame& frame, const Layout& layout, size_t table_set) {
    const Message start(frame, layout, "SAID");
    const std::optional<double> code = start.constant(needed(start, "SAID"));
    if (code && !selection_.codes.contains(bufr_integer(*code, kNoCode))) return;
    const Sounding sounding(frame, layout, type_);
    choose_subsets(sounding);
    if (chosen_.empty()) return;
    if (std::exchange(table_set_, table_set) != table_set) settle_zero();
    Footprints& footprints = reading_.footprints;
    const size_t first = footprints.list.size();
    footprints.list.resize(first + chosen_.size());
    footprints.kelvin.resize(footprints.list.size() * footprints.channels, kMissing);
    const std::span<Footprint> added = std::span(footprints.list).subspan(first);
    add_geometry(sounding, added);
    add_heights(sounding.message, added);
    for (size_t block = 0; block < sounding.numbers.size(); ++block) {
      add_block(sounding, block, first);
    }
  }

  Reading finish() {
    settle_zero();
    return std::move(reading_);
  }

 private:
  void choose_subsets(const Sounding& sounding) {
    stamps_.read(sounding);
    chosen_.clear();
    auto wanted = selection_.codes.end();
    for (size_t i = 0; i < sounding.message.subsets(); ++i) {
      if (i == 0 || stamps_.code(i) != stamps_.code(i - 1)) {
        wanted = selection_.codes.find(stamps_.code(i));
      }
      if (wanted == selection_.codes.end()) continue;
      const auto [first, last] = wanted->second;
      if (stamps_.time(i) >= first && stamps_.time(i) <= last) chosen_.push_back(i);
    }
  }

  void add_geometry(const Sounding& sounding, std::span<Footprint> added) {
    const Message& message = sounding.message;
    const auto fill = [&](const Column* column, auto member, auto convert) {
      message.unpack(column, values_);
      for (size_t i = 0; i < added.size(); ++i) added[i].*member = convert(values_[chosen_[i]]);
    };
    const auto real = [](double value) { return static_cast<float>(value); };
    for (size_t i = 0; i < added.size(); ++i) added[i].time = stamps_.time(chosen_[i]);
    fill(&sounding.view, &Footprint::view, [](double view) { return bufr_integer(view, 0) - 1; });
    fill(&sounding.latitude, &Footprint::latitude, real);
    fill(&sounding.longitude, &Footprint::longitude, real);
    fill(message.find("SAZA"), &Footprint::zenith_angle, real);
    fill(message.find("SOZA"), &Footprint::solar_zenith_angle, real);
    if (const Column* line = message.find("SLNM")) {
      fill(line, &Footprint::scan_line, [](double value) { return bufr_integer(value, -1); });
    }
    if (const Column* orbit = message.find("ORBN")) {
      fill(orbit, &Footprint::orbit, [](double value) { return bufr_integer(value, 0); });
    }
    if (type_.scan_flags != nullptr) {
      fill(message.find(type_.scan_word), &Footprint::flags, type_.scan_flags);
    }
  }

  // Before 2002-02-11 the height was in km, though its element is meant for metres and may then be
  // too coarse to show the decay of an orbit.
  void add_heights(const Message& message, std::span<Footprint> added) {
    const Column* column = message.find("HMSL");
    message.unpack(column, values_);
    bool in_km = false;
    for (size_t i = 0; i < added.size(); ++i) {
      const double value = values_[chosen_[i]];
      if (value >= 300 && value <= 2000) {
        in_km = true;
        if (column->element->scale >= -1) added[i].height = static_cast<float>(value);
      } else {
        added[i].height = static_cast<float>(value / 1000);
      }
    }
    if (!in_km) return;
    reading_.repairs.insert(column->element->scale >= -1
                                ? "heights are taken to be in km"
                                : "heights in steps of 100 km or more are left out");
  }

  void add_block(const Sounding& sounding, size_t block, size_t first) {
    const Message& message = sounding.message;
    const double sample = message.value(*sounding.temperatures[block], chosen_.front());
    if (sample > 0) too_warm_ += sample > kWarmestScene ? 1 : -1;
    const std::optional<double> number = message.constant(*sounding.numbers[block]);
    if (number && place_of(*number) < 0) return;

    message.unpack(sounding.numbers[block], numbers_);
    message.unpack(sounding.temperatures[block], values_);
    if (!sounding.words.empty()) message.unpack(sounding.words[block], words_);
    Footprints& footprints = reading_.footprints;
    for (size_t i = 0; i < chosen_.size(); ++i) {
      const int place = place_of(numbers_[chosen_[i]]);
      const ChannelState state =
          sounding.words.empty() ? ChannelState::kGood : type_.channel_state(words_[chosen_[i]]);
      if (place < 0 || state == ChannelState::kLost) continue;
      if (state == ChannelState::kDoubtful) {
        footprints.list[first + i].doubtful_channels |= bit(place);
      }
      footprints.kelvin[(first + i) * footprints.channels + place] =
          static_cast<float>(values_[chosen_[i]]);
    }
  }

  int place_of(double number) const {
    const auto channel = static_cast<size_t>(bufr_integer(number, 0) - 1);
    return channel < place_of_channel_.size() ? place_of_channel_[channel] : -1;
  }

  // Before 2002-02-11 temperatures were 273.15 K too high. All channels of all messages under one
  // set of tables vote on that, so that a wild channel or scan is never made to look sound.
  void settle_zero() {
    constexpr double kIcePoint = 273.15;
    std::vector<float>& kelvin = reading_.footprints.kelvin;
    if (too_warm_ > 0) {
      for (float& value : std::span(kelvin).subspan(settled_)) {
        value = static_cast<float>(value - kIcePoint);
      }
      reading_.repairs.insert("temperatures are taken to be 273.15 K too high");
    }
    settled_ = kelvin.size();
    too_warm_ = 0;
  }

  static constexpr double kWarmestScene = 360;  // K

  const Type& type_;
  const Selection& selection_;
  std::vector<int> place_of_channel_;
  Reading reading_;
  size_t table_set_ = 0;
  size_t settled_ = 0;    // temperatures
  int64_t too_warm_ = 0;  // votes for, less those against
  Stamps stamps_;
  std::vector<size_t> chosen_;  // subsets of the message at hand
  std::vector<double> values_;
  std::vector<double> numbers_;
  std::vector<double> words_;
};

}  // namespace

Inventory take_inventory(Bytes file, const Format& format) {
  using Key = std::tuple<size_t, int, int>;
  std::map<Key, Holding> holdings;
  Stamps stamps;
  Walk walk(file, format);
  walk.run([&](const BufrFrame& frame, size_t type, const Layout& layout) {
    stamps.read(Sounding(frame, layout, format.types[type]));
    auto entry = holdings.end();
    for (size_t i = 0; i < frame.subsets; ++i) {
      const double time = stamps.time(i);
      const Key key{type, stamps.code(i), bufr_integer(time / kSecondsPerDay, -1)};
      if (entry == holdings.end() || entry->first != key) {
        entry = holdings.try_emplace(key, Holding{type, stamps.code(i), 0, time, time}).first;
      }
      Holding& holding = entry->second;
      ++holding.count;
      holding.first = std::min(holding.first, time);
      holding.last = std::max(holding.last, time);
    }
  });
  for (const auto& entry : holdings) walk.found.holdings.push_back(entry.second);
  return std::move(walk.found);
}

Reading read_footprints(Bytes file, const Format& format, const Selection& selection) {
  Collector collector(format.types.at(selection.type), selection);
  Walk walk(file, format);
  walk.run([&](const BufrFrame& frame, size_t type, const Layout& layout) {
    if (type == selection.type) collector.add(frame, layout, walk.table_sets);
  });
  return collector.finish();
}

}  // namespace mwcdr::ncep
