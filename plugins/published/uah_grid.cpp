// The decoder of UAH's anomaly maps.
#include <fmt/core.h>

#include <mwcdr/cells.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"
#include "uah_text.hpp"

namespace mwcdr::published {
namespace {

class UahGrid : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {.name = "uah-grid",
            .summary = "Reads UAH's anomaly maps in fixed-width text",
            .kind = MWCDR_KIND_DECODER};
  }
  static Probe probe(const Input& input) {
    return {looks_like_uah_maps(as_characters(input.head)) ? 80 : 0};
  }

  void survey(const Input& /*input*/) override { context().add_part({.content = "anomalies"}); }

  void decode(const Input& input, const Part& /*part*/) override {
    const UahMaps read = parse_uah_maps(as_characters(context().input_bytes()));
    Dataset maps("anomalies");
    // Only the name tells the version, and years of two versions must not be joined.
    const std::string_view version = input.name.substr(input.name.rfind('_') + 1, 3);
    maps.set_text("series_of_files",
                  parse_number(version) ? fmt::format("UAH {}", version) : "UAH");
    if (!read.layer.empty()) maps.set_text("layer", read.layer);
    add_month_coordinate(maps, read.months);
    add_cell_coordinates(maps);
    const auto values = Record::add_to(maps, "K", "brightness temperature anomaly").values;
    std::copy(read.anomalies.begin(), read.anomalies.end(), values.begin());
    context().emit(std::move(maps));
  }
};

}  // namespace

const mwcdr_step* uah_grid_step() { return describe<UahGrid>(); }

}  // namespace mwcdr::published
