// Reads the data files that describe instruments and satellites.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

Channel read_channel(const Settings& entry) {
  entry.allow_only({"number", "frequency", "polarisation", "sidebands"});
  const std::string polarisation = upper(entry["polarisation"].text());
  if (polarisation != "QV" && polarisation != "QH") {
    throw BadInput(entry.where() + ": polarisation must be QV or QH");
  }
  Channel channel{entry["number"].integer(), entry["frequency"].number(), {}, polarisation == "QV"};
  for (const Settings& sideband : entry["sidebands"].items()) {
    const std::vector<double> edges = sideband.numbers();
    if (edges.size() != 2) throw BadInput(entry.where() + ": a sideband is [low, high]");
    channel.sidebands.push_back({edges[0], edges[1]});
  }
  return channel;
}

std::vector<double> read_incidence(const Settings& file, const Instrument& instrument) {
  std::vector<double> angles(instrument.views);
  const Settings* listed = file.find("nominal_incidence_deg");
  if (listed == nullptr) {
    const double stretch = 1 + file["nominal_height_km"].number() / kEarthRadius;
    for (int view = 0; view < instrument.views; ++view) {
      const double sine = stretch * std::sin(instrument.scan_angle(view) * kRadiansPerDegree);
      angles[view] = std::abs(std::asin(sine)) / kRadiansPerDegree;
    }
    return angles;
  }
  const std::vector<double> outward = listed->numbers();
  if (std::ssize(outward) != (instrument.views + 1) / 2) {
    throw BadInput(listed->where() + ": give one angle for each view from nadir to the edge");
  }
  for (int view = 0; view < instrument.views; ++view) {
    angles[view] = outward[std::abs(2 * view + 1 - instrument.views) / 2];
  }
  return angles;
}

Instrument read_instrument(const std::string& name, const std::string& path) {
  const Settings file = Settings::read(path);
  Instrument instrument{name,
                        file["views"].integer(),
                        file["scan_period_s"].number(),
                        file["view_step_deg"].number(),
                        file["beam_width_deg"].number(),
                        {},
                        {}};
  if (instrument.views < 1 || instrument.views > 10000) {
    throw BadInput(file["views"].where() + ": views must be 1 to 10000");
  }
  instrument.nominal_incidence = read_incidence(file, instrument);
  for (const Settings& entry : file["channels"].items()) {
    instrument.channels.push_back(read_channel(entry));
  }
  return instrument;
}

// Letters and digits alone, without the zeros that lead a number.
std::string platform_key(const std::string& name) {
  std::string key;
  for (const char letter : upper(name)) {
    const bool in_number = !key.empty() && key.back() <= '9';
    if ((letter >= 'A' && letter <= 'Z') || (letter >= (in_number ? '0' : '1') && letter <= '9')) {
      key += letter;
    }
  }
  return key;
}

// The `wanted` cell of the first row, in any satellites.csv, whose `column` matches `value`.
std::string look_up_satellite(const Context& context, const std::string& column,
                              const std::string& value, const std::string& wanted) {
  const std::string key = platform_key(value);
  if (key.empty()) return {};
  for (const DataFile& file : context.find_all_data("satellites.csv")) {
    const Table& table = context.table(file.path, Table::read);
    const std::optional<size_t> from = table.find(column);
    const std::optional<size_t> to = table.find(wanted);
    for (size_t row = 0; from && to && row < table.rows(); ++row) {
      if (platform_key(table.text(row, *from)) == key) return table.text(row, *to);
    }
  }
  return {};
}

}  // namespace

const Channel& Instrument::channel(int number) const {
  for (const Channel& candidate : channels) {
    if (candidate.number == number) return candidate;
  }
  throw BadInput(fmt::format("{} has no channel {}", name, number));
}

const Instrument& find_instrument(const Context& context, const std::string& name) {
  const std::string file = "instruments/" + upper(name) + ".toml";
  if (!context.has_data(file)) {
    throw BadInput(fmt::format("no plugin describes the instrument \"{}\" in {}", name, file));
  }
  return context.table(file,
                       [&](const std::string& path) { return read_instrument(upper(name), path); });
}

const Instrument& named_instrument(const Context& context, const std::string& name) {
  try {
    return find_instrument(context, name);
  } catch (const BadInput& error) {
    throw UsageError(error.what());
  }
}

void check_channel(const Instrument& instrument, int channel, const std::string& where) try {
  instrument.channel(channel);
} catch (const BadInput& error) {
  throw Error(where + ": " + error.what());
}

Dataset make_wanted_swath(const Context& context, const std::string& platform,
                          const Instrument& instrument, const std::string& kind, size_t scans,
                          bool has_target_temperature) {
  SwathLayout layout{platform,
                     instrument.name,
                     kind,
                     {},
                     {},
                     scans,
                     static_cast<size_t>(instrument.views),
                     has_target_temperature};
  for (const Channel& channel : instrument.channels) {
    if (!context.wants_channel(channel.number)) continue;
    layout.channels.push_back(channel.number);
    layout.frequencies.push_back(channel.frequency);
  }
  return make_swath(layout);
}

std::string platform_name(const Context& context, const std::string& typed) {
  const std::string name = platform_with(context, "platform", typed);
  return name.empty() ? typed : name;
}

Names listed_platforms(const Context& context) {
  Names platforms;
  for (const DataFile& file : context.find_all_data("satellites.csv")) {
    const Table& table = context.table(file.path, Table::read);
    if (!table.find("platform")) continue;
    for (size_t row = 0; row < table.rows(); ++row)
      platforms.push_back(table.text(row, "platform"));
  }
  return platforms;
}

std::string platform_with(const Context& context, const std::string& column,
                          const std::string& value) {
  return look_up_satellite(context, column, value, "platform");
}

std::string platform_fact(const Context& context, const std::string& platform,
                          const std::string& column) {
  return look_up_satellite(context, "platform", platform, column);
}

}  // namespace mwcdr
