// Sets the trends of a record made from simulated orbits beside those of the truth.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/maps.hpp>
#include <mwcdr/merge_parameters.hpp>
#include <mwcdr/seasonal_cycle.hpp>

#include "steps.hpp"
#include "truth.hpp"

namespace mwcdr::simulate {
namespace {

struct Scored {
  const char* name;
  const char* region;  // of analysis/regions.csv
  const char* surface;
};

constexpr std::array kScored = {
    Scored{"global", "global", "all"},          Scored{"land", "global", "land"},
    Scored{"ocean", "global", "ocean"},         Scored{"tropics", "tropics", "all"},
    Scored{"tropical-land", "tropics", "land"}, Scored{"arctic", "arctic", "all"},
    Scored{"antarctic", "antarctic", "all"}};

struct RegionalMean {
  Series anomalies;  // of each cell from its mean for the calendar month
  // The merge's 95% interval, less its trend.
  double below = kMissing;
  double above = kMissing;
};

// In the order of kScored.
std::vector<RegionalMean> regional_means(const Context& context, const Dataset& record) {
  Maps maps = Maps::read(record);
  make_anomalies(maps, maps.span());
  const MergeParameters merge = read_merge_parameters(record).value_or(MergeParameters());
  std::vector<RegionalMean> means;
  for (const auto& [name, region, surface] : kScored) {
    const ZonalSums sums(maps, surface_cells(context, maps.axes, surface));
    RegionalMean& mean =
        means.emplace_back(RegionalMean{sums.mean(find_regions(context, region).front())});
    for (const StatedTrend& stated : merge.regions) {
      if (stated.region != region || stated.surface != surface) continue;
      mean.below = stated.low - stated.trend;
      mean.above = stated.high - stated.trend;
    }
  }
  return means;
}

// Each in the months that the other has.
struct Score {
  Score(const Series& truth, const Series& record)
      : found(combined(record, 0, combined(truth, 0, record))),
        planted(seasonal_trend(combined(truth, 0, record)).slope),
        recovered(seasonal_trend(found).slope) {}

  Series found;
  double planted;
  double recovered;
};

std::string regional_row(const char* name, const std::string& layer, const Series& truth,
                         const RegionalMean& mean) {
  const Score score(truth, mean.anomalies);
  std::string row = fmt::format("{:13}  {:5}  {:+7.4f}  {:+9.4f}  {:+7.4f}", name, layer,
                                score.planted, score.recovered, score.recovered - score.planted);
  const double low = score.recovered + mean.below;
  const double high = score.recovered + mean.above;
  if (std::isnan(low + high)) return row + "\n";
  return row + fmt::format("  {:+7.4f}  {:+7.4f}  {}\n", low, high,
                           low <= score.planted && score.planted <= high ? "yes" : "no");
}

class Recovery : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {
        .name = "recovery",
        .summary =
            "Prints the trends of merged records beside those of the simulator's truth, by region",
        .kind = MWCDR_KIND_SINK,
        .scope = MWCDR_SCOPE_ALL,
        .options = {{"tolerance", MWCDR_OPTION_NUMBER, "", "fail if a global error is larger",
                     "K/decade"}}};
  }

  void push(Dataset record) override {
    if (record.content() != "record") return;  // the merge's other products lie beside its records
    const bool is_truth = !record.text(kTruthAttribute).empty();
    if (!(is_truth ? planted_ : recovered_)
             .emplace(record.text("layer"), regional_means(context(), record))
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
    std::string by_region =
        "region         layer  planted  recovered    error  95% from       to  covers\n";
    double worst = 0;
    for (const auto& [layer, record] : recovered_) {
      if (!planted_.contains(layer))
        throw Error("there is no truth for " + layer + " among the inputs");
      const std::vector<RegionalMean>& truth = planted_.at(layer);
      const auto [found, planted, recovered] = Score(truth[0].anomalies, record[0].anomalies);
      if (found.count() < kLeastMonthsForTrend)
        throw Error("the record and truth of " + layer + " share less than two years");
      worst = std::max(worst, std::abs(recovered - planted));
      table += fmt::format("{:5}  {}  {}  {:+7.4f}  {:+9.4f}  {:+7.4f}\n", layer,
                           format_month(found.span().first), format_month(found.span().last),
                           planted, recovered, recovered - planted);
      for (size_t i = 0; i < kScored.size(); ++i) {
        by_region += regional_row(kScored[i].name, layer, truth[i].anomalies, record[i]);
      }
    }
    context().print(table + by_region);
    if (worst > context().number("tolerance")) {
      throw Error(
          fmt::format("a trend is wrong by {:.4f} K/decade, which is over the tolerance", worst));
    }
  }

 private:
  std::map<std::string, std::vector<RegionalMean>> planted_;  // by layer
  std::map<std::string, std::vector<RegionalMean>> recovered_;
};

}  // namespace

const mwcdr_step* recovery_step() { return describe<Recovery>(); }

}  // namespace mwcdr::simulate
