// The sections of the page, as HTML.
#pragma once

#include <map>
#include <mwcdr/merge_parameters.hpp>

#include "map_figure.hpp"

namespace mwcdr::report {

struct Section {
  std::string title;
  std::string html;
};

Section record_section(const Context& context, const Dataset& record, const MapSeries& maps);
// What a record says of its merge; "" if it says nothing.
std::string merge_figures(const Dataset& record);
// The figures and tables of the fitted terms, whichever they are.
std::string term_figures(const MergeParameters& merge, const std::vector<double>& latitude);

// A map of each product of swaths, satellite grids and hydrology files. The files of one kind,
// platform and instrument share their maps, so that neither page nor memory grows with their
// number.
class Mosaics {
 public:
  void add(const Context& context, const Dataset& dataset);
  // Of the files added since the last call.
  std::vector<Section> take_sections();

 private:
  struct Product {
    std::string name;
    std::string units;
    Palette palette;
    Raster raster{};
  };
  struct Group {
    std::vector<Product> products;
    Months months{0, -1};
    int files = 0;
    std::string provenance;

    Raster& raster(const std::string& name, const std::string& units);
  };

  static void add_swath(const Dataset& dataset, Group& group);
  static void add_level2(const Context& context, const Dataset& dataset, Group& group);
  static void add_gridded(const Dataset& dataset, Group& group);

  std::map<std::string, Group> groups_;
};

}  // namespace mwcdr::report
