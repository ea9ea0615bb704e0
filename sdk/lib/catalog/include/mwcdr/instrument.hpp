// Instruments and satellites, from the data files of all plugins.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/swath.hpp>

namespace mwcdr {

// Received on both sides of the centre frequency, between these offsets in GHz.
struct Sideband {
  double low;
  double high;
};

struct Channel {
  int number;
  double frequency;  // GHz
  std::vector<Sideband> sidebands;
  bool vertical;  // polarisation at nadir
};

// instruments/<name>.toml. Views count from 0, from the left of the direction of flight.
struct Instrument {
  std::string name;
  int views;
  double scan_period;                     // s
  double view_step;                       // degrees at the satellite
  double beam_width;                      // degrees
  std::vector<double> nominal_incidence;  // degrees, unsigned, for each view
  std::vector<Channel> channels;

  // Degrees from nadir at the satellite; negative on the left.
  double scan_angle(int view) const { return (view - (views - 1) / 2.0) * view_step; }
  // Throws BadInput if there is no such channel.
  const Channel& channel(int number) const;
};

// Throws BadInput if no plugin describes it.
const Instrument& find_instrument(const Context& context, const std::string& name);
// The same for a name that the user typed, so that an unknown one is a UsageError.
const Instrument& named_instrument(const Context& context, const std::string& name);

// For a table's row, which `where` names: throws Error if the instrument has no such channel.
void check_channel(const Instrument& instrument, int channel, const std::string& where);

// For a decoder: an all-missing swath with those of the instrument's channels that the chain wants.
Dataset make_wanted_swath(const Context& context, const std::string& platform,
                          const Instrument& instrument, const std::string& kind, size_t scans,
                          bool has_target_temperature);

// The proper spelling of a platform typed in any case, with or without hyphens and leading zeros,
// from every satellites.csv. An unknown name is returned as it is.
std::string platform_name(const Context& context, const std::string& typed);
// Those of every satellites.csv.
Names listed_platforms(const Context& context);
// The platform that has `value` in a column of satellites.csv, such as wmo_id; "" if none has.
std::string platform_with(const Context& context, const std::string& column,
                          const std::string& value);
// A platform's entry in a column of satellites.csv; "" if it has none.
std::string platform_fact(const Context& context, const std::string& platform,
                          const std::string& column);

}  // namespace mwcdr
