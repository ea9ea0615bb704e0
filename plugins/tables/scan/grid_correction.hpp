// Gives a grid what the angle step would have added to its footprints for roll and view offsets.
//
// Both are linear in the layer's views. A half scan gets the weighted sum of its views' changes. A
// cell of any other layer gets their mean, weighted by the counts of its latitude and surface.
#pragma once

#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/satellite_grid.hpp>
#include <mwcdr/scan_corrections.hpp>
#include <mwcdr/surface.hpp>

namespace mwcdr::tables {

struct GridCorrection {
  const Instrument& instrument;
  const Layer& layer;
  const AdjustmentTable& table;
  const CellSurface& surface;
  const ScanCorrections& corrections;
  // By channel and view: the K that the layer holds already, and that fitted offsets replace.
  std::map<int, std::vector<double>> spillover{};
};

// Changes the maps, and the means by view and by pentad. The grid has all three surfaces.
void correct_grid(const GridCorrection& how, Dataset& grid);

}  // namespace mwcdr::tables
