// The functions of science/cell_sums.hpp, eight footprints at a time. They give the same bits.
// If you have changed a definition, the tests fail until these follow; meanwhile, run with --plain.
#pragma once

#include "science/cell_sums.hpp"

namespace mwcdr::grid::fast {

bool add_scan(const LayerSwath& layer, size_t scan, CellSums& cells);
void add_views(std::span<const int32_t> places, std::span<const float> kelvin,
               std::span<ViewSum> sums);

}  // namespace mwcdr::grid::fast
