// Sets the trend of a record made from simulated orbits beside that of the truth.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/rtm/physics.hpp>

#include "steps.hpp"
#include "truth.hpp"

namespace mwcdr::simulate {
namespace {

using Series = std::map<int, double>;  // by month number

// Area means of each cell's departure from its mean for the calendar month.
Series global_anomalies(const Dataset& record) {
  const auto kelvin =
      record.get<float>("brightness_temperature", {"time", "latitude", "longitude"});
  const auto times = record.get<double>("time", {"time"});
  if (kelvin.size() != times.size() * kCells ||
      !std::all_of(times.begin(), times.end(), is_valid_time)) {
    throw BadInput("it is not a monthly record on the 2.5 degree grid");
  }
  std::vector<double> sums(size_t{12} * kCells);
  std::vector<int> counts(sums.size());
  const auto for_each_value = [&](size_t step, const auto& action) {
    const size_t season = static_cast<size_t>(month_of(times[step]) % 12) * kCells;
    for (int cell = 0; cell < kCells; ++cell) {
      const float value = kelvin[step * kCells + cell];
      if (!std::isnan(value)) action(cell / kColumns, season + cell, value);
    }
  };
  for (size_t step = 0; step < times.size(); ++step) {
    for_each_value(step, [&](int /*row*/, size_t slot, float value) {
      sums[slot] += value;
      ++counts[slot];
    });
  }
  std::array<double, kRows> areas{};
  for (int row = 0; row < kRows; ++row)
    areas[row] = std::cos(row_latitude(row) * kRadiansPerDegree);
  Series series;
  for (size_t step = 0; step < times.size(); ++step) {
    double sum = 0;
    double area = 0;
    for_each_value(step, [&](int row, size_t slot, float value) {
      sum += areas[row] * (value - sums[slot] / counts[slot]);
      area += areas[row];
    });
    if (area > 0) series[month_of(times[step])] = sum / area;
  }
  return series;
}

// K/decade by least squares over these months, with a constant for each calendar month.
double trend_of(const Series& series, const std::vector<int>& months) {
  std::array<double, 12> sums{};
  std::array<int, 12> counts{};
  for (const int month : months) {
    sums[month % 12] += month;
    ++counts[month % 12];
  }
  double product = 0;
  double spread = 0;
  for (const int month : months) {
    const double lead = month - sums[month % 12] / counts[month % 12];
    product += lead * series.at(month);
    spread += lead * lead;
  }
  return 120 * product / spread;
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
      std::vector<int> months;
      for (const auto& entry : record) {
        if (planted_.at(layer).contains(entry.first)) months.push_back(entry.first);
      }
      if (months.size() < 24)
        throw Error("the record and truth of " + layer + " share less than two years");
      const double planted = trend_of(planted_.at(layer), months);
      const double recovered = trend_of(record, months);
      worst = std::max(worst, std::abs(recovered - planted));
      table += fmt::format("{:5}  {}  {}  {:+7.4f}  {:+9.4f}  {:+7.4f}\n", layer,
                           format_month(months.front()), format_month(months.back()), planted,
                           recovered, recovered - planted);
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
