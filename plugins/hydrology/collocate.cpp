// The step that pairs each AMSU-B or MHS scan with the AMSU-A scan of the same satellite and time.
#include <fmt/core.h>

#include <list>
#include <mwcdr/instrument.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "partner.hpp"
#include "steps.hpp"

namespace mwcdr::hydrology {
namespace {

constexpr double kLead = 1;      // s by which a stage B scan may start before its partner
constexpr double kStray = 1800;  // s by which a file's scans may lie before its announced start

// The usable scans of one stage A swath.
struct PartnerScans {
  // The scan whose period holds this time.
  const PartnerValues* at(double time) const {
    auto match = rows.upper_bound(time + kLead);
    if (match == rows.begin() || time + kLead >= (--match)->first + period) return nullptr;
    return &values[match->second];
  }

  std::string input;
  std::string water_method;
  size_t views;
  double period;
  std::vector<PartnerValues> values;
  std::map<double, size_t> rows{};  // time, to the index of the first view
};

Period scan_span(const Swath& swath) {
  Period span{kMissing, kMissing};
  for (const double time : swath.time)
    span = {std::fmin(span.start, time), std::fmax(span.end, time)};
  return span;
}

class Collocate : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {
        .name = "collocate",
        .summary = "Gives each AMSU-B or MHS scan the AMSU-A scan of the same satellite and time",
        .scope = MWCDR_SCOPE_MONTH,
        .flags = MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath"};
  }

  void push(Dataset dataset) override {
    const Sounder* sounder = find_sounder(context(), dataset.text("instrument"));
    if (sounder == nullptr) return context().emit(std::move(dataset));
    const std::vector<double> announced = dataset.numbers("mwcdr_span");
    const Period span = scan_span(Swath(dataset));
    if (sounder->is_stage_a) keep_scans(dataset, *sounder);
    if (!dataset.is_neighbour() && is_new(dataset, span)) {
      if (sounder->is_stage_a) {
        context().emit(std::move(dataset));
      } else {
        waiting_.push_back(std::move(dataset));
      }
    }
    release(announced.empty() ? span.start : announced.front());
  }

  void finish() override { release(HUGE_VAL); }

 private:
  // Two copies of an orbit would give files of one name.
  bool is_new(const Dataset& dataset, Period span) {
    if (std::isnan(span.start)) throw BadInput("none of its scans has a time");
    const auto [first, added] = seen_.try_emplace(
        {dataset.text("instrument"), std::floor(span.start), std::floor(span.end)},
        dataset.input_name());
    if (!added)
      context().skip("skipped, since it has the same scans as " + first->second,
                     dataset.input_name());
    return added;
  }

  void keep_scans(const Dataset& dataset, const Sounder& sounder) {
    if (!dataset.has("TPW"))
      throw UsageError("it needs the products of retrieve-a, so it must come after that step");
    const Swath swath(dataset);
    PartnerScans scans{dataset.input_name(), dataset.text("water_method"), swath.views,
                       find_instrument(context(), dataset.text("instrument")).scan_period,
                       partner_values(dataset, sounder)};
    const std::vector<bool> usable = usable_scans(dataset, swath);
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const auto row = std::span(scans.values).subspan(scan * swath.views, swath.views);
      const bool has_data = std::ranges::any_of(
          row, [](const PartnerValues& view) { return !std::isnan(view[0] + view[1]); });
      if (usable[scan] && has_data && !std::isnan(swath.time[scan]))
        scans.rows.emplace(swath.time[scan], scan * swath.views);
    }
    if (!scans.rows.empty()) partners_.push_back(std::move(scans));
  }

  // Of two files with the scan, the earlier serves.
  std::pair<const PartnerScans*, const PartnerValues*> partner_at(double time) const {
    for (const PartnerScans& scans : partners_) {
      if (const PartnerValues* row = std::isnan(time) ? nullptr : scans.at(time))
        return {&scans, row};
    }
    return {};
  }

  // Passes on what has all its partners, or can get no more from files that start at `now` or
  // later.
  void release(double now) {
    double oldest = now - kStray;
    for (auto dataset = waiting_.begin(); dataset != waiting_.end();) {
      const Swath swath(*dataset);
      const Period span = scan_span(swath);
      const bool whole = std::ranges::all_of(swath.time, [&](double time) {
        return std::isnan(time) || partner_at(time).first != nullptr;
      });
      if (whole || span.end + kLead < now) {
        pair(std::move(*dataset));
        dataset = waiting_.erase(dataset);
      } else {
        oldest = std::min(oldest, span.start);
        ++dataset;
      }
    }
    partners_.remove_if([&](const PartnerScans& scans) {
      return scans.rows.rbegin()->first + scans.period < oldest;
    });
  }

  void pair(Dataset dataset) const {
    const Swath swath(dataset);
    std::vector<std::span<float>> variables;
    std::set<std::string> inputs;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const auto [source, row] = partner_at(swath.time[scan]);
      if (source == nullptr) continue;
      if (variables.empty()) {
        dataset.set_dimension("partner_fov", source->views);
        dataset.set_text("water_method", source->water_method);
        for (const char* name : kPartnerVariables)
          variables.push_back(dataset.add<float>(name, kByPartner));
      }
      if (variables[0].size() != swath.scans * source->views)
        throw Error("the partners differ in their number of views");
      inputs.insert(source->input);
      for (size_t variable = 0; variable < variables.size(); ++variable) {
        for (size_t view = 0; view < source->views; ++view)
          variables[variable][scan * source->views + view] = row[view][variable];
      }
    }
    if (inputs.empty()) {
      return context().skip(
          fmt::format("skipped, since no usable AMSU-A scan of {} covers its time",
                      dataset.text("platform")),
          dataset.input_name());
    }
    dataset.set_text("partner_inputs", join({inputs.begin(), inputs.end()}, "\n"));
    context().emit(std::move(dataset));
  }

  std::list<PartnerScans> partners_;
  std::list<Dataset> waiting_;
  std::map<std::tuple<std::string, double, double>, std::string>
      seen_;  // instrument and span, to input
};

}  // namespace

const mwcdr_step* collocate_step() { return describe<Collocate>(); }

}  // namespace mwcdr::hydrology
