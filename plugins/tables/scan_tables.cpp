// Passes over the tables of scan corrections that a merge leaves beside its records, so that the
// folder can be given whole to the next command.
#include <mwcdr/scan_corrections.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"

namespace mwcdr::tables {
namespace {

class ScanTables : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "scan-tables",
            .summary = "Passes over roll.csv and view_offsets.csv among the inputs",
            .kind = MWCDR_KIND_DECODER};
  }
  static Probe probe(const Input& input) { return {is_own(input) ? 100 : 0}; }

  void survey(const Input& input) override {
    if (!is_own(input)) throw NotMyFormat("it is no table of scan corrections");
    context().add_part({.content = "table", .companion = true});  // with no key, so of no one file
  }

 private:
  static bool is_own(const Input& input) {
    const std::string_view name = input.name;
    return (name.ends_with(kRollFile) || name.ends_with(kOffsetsFile)) &&
           as_characters(input.head).starts_with("platform,");
  }
};

}  // namespace

const mwcdr_step* scan_tables_step() { return describe<ScanTables>(); }

}  // namespace mwcdr::tables
