// Sorts the parts into satellite-months, in an order that the arguments do not affect.
#pragma once

#include "run/survey.hpp"

namespace mwcdr::host {

inline constexpr double kNeighbourMargin =
    1800;  // s; a file's scans may stray this far from its span

struct Item {
  const FoundPart* part;
  bool neighbour;  // it starts in another month
};

struct SatelliteMonth {
  // "NOAA-15_201106", safe as a file name.
  std::string name() const;
  uint64_t month_key() const;

  std::string platform;
  std::optional<int> month;
  std::vector<Item> items;
};

struct Plan {
  // Reports the parts that the chain cannot take, unless they are `intermediate`: files from an
  // earlier stage of the recipe. One of those in the default format that cannot be opened is an
  // error. With `only_month`, the parts of other months serve only as its neighbours.
  Plan(Run& run, const Chain& chain, Survey surveyed, bool intermediate,
       std::optional<int> only_month = std::nullopt);

  Survey survey;
  bool intermediate;
  std::map<const PartKind*, Channels> channels;
  std::vector<SatelliteMonth> units;  // those of this shard
  size_t usable_parts = 0;            // in all shards
};

// A number that stands for the satellite-month in which a part starts. Shards take these by turns.
uint64_t month_key_of(const FoundPart& part);
bool is_in_shard(uint64_t month_key, const RunSettings& settings);

// Throws Error if the input that `loss` tells of is one that the default writer has made.
void refuse_loss_between_stages(const Run& run, const Message& loss);

// The name, without its ending, under which a part's datasets are written unless a step gives
// another.
std::string default_file_stem(const FoundPart& part, const Writers& writers);

}  // namespace mwcdr::host
