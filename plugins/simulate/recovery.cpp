// Sets the trend of a record made from simulated orbits beside that of the truth.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/maps.hpp>
#include <mwcdr/seasonal_cycle.hpp>

#include "steps.hpp"
#include "truth.hpp"

namespace mwcdr::simulate {
namespace {

// Area means of each cell's departure from its mean for the calendar month.
Series global_anomalies(const Dataset& record) {
  Maps maps = Maps::read(record);
  make_anomalies(maps, maps.span());
  return ZonalSums(maps).mean({"global"});
}

class Recovery : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "recovery",
            .summary =
                "Prints the global trends of merged records beside those of the simulator's truth",
            .kind = MWCDR_KIND_SINK,
            .scope = MWCDR_SCOPE_ALL,
            .options = {
                {"tolerance", MWCDR_OPTION_NUMBER, "", "fail if an error is larger", "K/decade"}}};
  }

  void push(Dataset record) override {
    if (record.content() != "record") return;  // the merge's other products lie beside its records
    const bool is_truth = !record.text(kTruthAttribute).empty();
    if (!(is_truth ? planted_ : recovered_)
             .emplace(record.text("layer"), global_anomalies(record))
             .second) {
      throw UsageError(fmt::format("{} is a second {} of {}", record.input_name(),
                                   is_truth ? "truth" : "record", record.text("layer")));
    }
  }

  void finish() override {
    if (recovered_.empty()) throw Error("there is no merged record among the inputs");
    std::string table =
        "SIMULATED data: global trends in K/decade\nlayer  from     to       planted  recovered    "
        "error\n";
    double worst = 0;
    for (const auto& [layer, record] : recovered_) {
      if (!planted_.contains(layer))
        throw Error("there is no truth for " + layer + " among the inputs");
      // Each in the months that the other has.
      const Series truth = combined(planted_.at(layer), 0, record);
      const Series found = combined(record, 0, truth);
      if (found.count() < kLeastMonthsForTrend)
        throw Error("the record and truth of " + layer + " share less than two years");
      const double planted = seasonal_trend(truth).slope;
      const double recovered = seasonal_trend(found).slope;
      worst = std::max(worst, std::abs(recovered - planted));
      table += fmt::format("{:5}  {}  {}  {:+7.4f}  {:+9.4f}  {:+7.4f}\n", layer,
                           format_month(found.span().first), format_month(found.span().last),
                           planted, recovered, recovered - planted);
    }
    context().print(table);
    if (worst > context().number("tolerance")) {
      throw Error(
          fmt::format("a trend is wrong by {:.4f} K/decade, which is over the tolerance", worst));
    }
  }

 private:
  std::map<std::string, Series> planted_;  // by layer
  std::map<std::string, Series> recovered_;
};

}  // namespace

const mwcdr_step* recovery_step() { return describe<Recovery>(); }

}  // namespace mwcdr::simulate
