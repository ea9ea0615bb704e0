// A dimension whose coordinate only counts its steps.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr {

inline void add_index_axis(Dataset& grid, const char* name, size_t count, int32_t first,
                           const char* long_name) {
  grid.set_dimension(name, count);
  for (int32_t& index : grid.add<int32_t>(name, {name}, "1", long_name)) index = first++;
}

}  // namespace mwcdr
