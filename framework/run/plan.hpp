// Sorts the parts into satellite-months, in an order that the arguments do not affect.
#pragma once

#include "run/survey.hpp"

namespace mwcdr::host {

struct Item {
  const FoundPart* part;
  bool neighbour;  // it starts in another month
};

struct Unit {
  // "NOAA-15_201106", safe as a file name.
  std::string name() const;

  std::string platform;
  std::optional<int> month;
  std::vector<Item> items;
};

struct Plan {
  // Reports the parts that the chain cannot take, unless they are `intermediate`: files from an
  // earlier stage of the recipe.
  Plan(Run& run, const Chain& chain, Survey surveyed, bool intermediate);

  Survey survey;
  std::map<const PartKind*, Channels> channels;
  std::vector<Unit> units;  // those of this shard
  size_t usable_parts = 0;  // in all shards
};

// The name under which a part's datasets are written unless a step gives another.
std::string default_file_name(const FoundPart& part);

}  // namespace mwcdr::host
