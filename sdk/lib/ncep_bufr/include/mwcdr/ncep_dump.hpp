// The footprints in a dump of NCEP's. This needs no host, so that it can be fuzzed alone.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/footprints.hpp>
#include <mwcdr/ncep_tables.hpp>
#include <set>

namespace mwcdr::ncep {

enum class ChannelState { kGood, kDoubtful, kLost };

// A type of message that holds one sounder.
struct Type {
  Mnemonic name;
  const char* instrument;
  int instrument_code;  // SIID, code table 002019
  size_t channels;      // up to 32
  Mnemonic temperature = "TMBR";
  // The flag words, if it has any, and their meanings. They are given NaN for a missing word.
  Mnemonic scan_word{};
  uint8_t (*scan_flags)(double word) = nullptr;  // as in quality_flag
  Mnemonic channel_word{};
  ChannelState (*channel_state)(double word) = nullptr;
};

struct Format {
  std::vector<Type> types;
  const Tables* spare_tables = nullptr;  // for a file that has none of its own
};

// The footprints of one type and satellite code on one day.
struct Holding {
  size_t type;  // its place in the format
  int code;
  size_t count = 0;
  double first = kMissing;  // Both are NaN for those that have no valid time.
  double last = kMissing;
};

struct Inventory {
  std::vector<Holding> holdings;  // by type, code and day
  std::set<std::string> other_types;
  bool has_tables = false;
  size_t unreadable = 0;  // whole messages
  std::string loss;       // what could not be read, and why; "" if nothing
};

// Checks every message of the format's types, and unpacks only its satellites and times.
Inventory take_inventory(Bytes file, const Format& format);

struct Selection {
  size_t type;
  // The satellite codes, each with the first and last time for which it is wanted.
  std::map<int, std::pair<double, double>> codes;
  std::vector<size_t> channels;  // from 0
};

struct Reading {
  Footprints footprints;          // with the selected channels alone
  std::set<std::string> repairs;  // the faults of early dumps that were met
};

// Passes over the messages of other satellites, and those that the inventory counts as lost.
Reading read_footprints(Bytes file, const Format& format, const Selection& selection);

}  // namespace mwcdr::ncep
