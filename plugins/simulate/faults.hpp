// The faults of a dirty archive: what they are, and which of them a run plants.
#pragma once

#include <mwcdr/instrument.hpp>

#include "random.hpp"

namespace mwcdr::simulate {

// What a fault does. docs/simulation.md describes each.
enum class Form : uint8_t {
  kOffset,
  kNoise,
  kScrambled,
  kDead,
  kGap,
  kOutOfService,
  kHeight,
  kHeightCos,
  kHeightSin,
  kRoll
};
// In the same order.
const Names& form_names();
const Names& kind_names();

struct Fault {
  std::string kind;  // a word of the option faults
  Form form;
  std::string platform;
  std::string instrument;  // "" for all
  int channel;             // 0 for all
  Period period;
  double size = 0;  // K, km or degrees, at the start
  double end_size = 0;

  bool is_of(const std::string& own_platform, const std::string& own_instrument) const {
    return platform == own_platform && (instrument.empty() || instrument == own_instrument);
  }
  bool meets(Period other) const { return period.start < other.end && other.start < period.end; }
  bool removes_files() const { return form == Form::kGap || form == Form::kOutOfService; }
  bool spoils_temperatures() const { return form <= Form::kDead; }
  double size_at(double time) const {
    if (size == end_size) return size;
    return size + (end_size - size) * (time - period.start) / (period.end - period.start);
  }
};
using Faults = std::vector<Fault>;

inline bool is_removed(const Faults& faults, Period file) {
  return std::ranges::any_of(
      faults, [&](const Fault& fault) { return fault.removes_files() && fault.meets(file); });
}

// By the option dirty, or by a choice of faults.
bool is_dirty(const Context& context);
// Throws UsageError for a kind that is unknown.
Names chosen_kinds(const Context& context);

// Those of the chosen kinds in the whole record, whichever months and satellites are flown.
Faults planned_faults(const Context& context);

// The spells in which a platform gave data, in order. None if they are unknown, or if the run
// plants no gaps.
std::vector<Period> service_of(const Context& context, const std::string& platform);

// For planned_faults: adds the draws from simulate/seeded_faults.csv.
void add_seeded_faults(const Context& context, Faults& faults);

}  // namespace mwcdr::simulate
