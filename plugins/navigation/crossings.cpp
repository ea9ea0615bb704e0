// The step that joins observed, listed and predicted equator crossings into one table.
#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/typed_rows.hpp>

#include "crossing_repair.hpp"
#include "steps.hpp"
#include "track.hpp"

namespace mwcdr::navigation {
namespace {

// One satellite's crossings, by origin.
using CrossingSources = std::map<std::string, std::vector<Crossing>>;

// A table's orbit numbers stand. Observed times come before a table's, and those before predicted.
std::vector<Crossing> combine(CrossingSources& sources, int longest_gap) {
  std::vector<Crossing> table = repair_crossings(sources["table"], 0);
  if (table.empty()) {
    table = number_crossings(sources["elements"]);
  } else {
    const std::vector<Crossing> listed = table;
    table = overlay_crossings(overlay_crossings(table, sources["elements"]), listed);
  }
  return repair_crossings(overlay_crossings(table, sources["observed"]), longest_gap);
}

class Crossings : public TrackSink {
 public:
  explicit Crossings(Context context) : TrackSink(context) {
    if (context.integer("fill") < 0 || context.integer("fill") > 1000)
      throw UsageError("fill must be 0 to 1000");
  }

  static StepInfo info() {
    return {.name = "crossings",
            .summary = "Writes a numbered and repaired table of northbound equator crossings",
            .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.2.2.1",
            .kind = MWCDR_KIND_SINK,
            .scope = MWCDR_SCOPE_ALL,
            .flags = MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath crossings",
            .options = {{"fill", MWCDR_OPTION_INTEGER, "14",
                         "the longest gap to fill by interpolation", "orbits"}}};
  }

  void push(Dataset data) override {
    CrossingSources& sources = platforms_[data.text("platform")];
    if (data.content() == "swath") return observe(data, sources["observed"]);
    const std::string origin = data.text("origin") == "elements" ? "elements" : "table";
    const auto orbit = data.get<int32_t>("orbit", {"crossing"});
    const auto time = data.get<double>("crossing_time", {"crossing"});
    const auto hours = data.get<double>("local_time", {"crossing"});
    for (size_t i = 0; i < time.size(); ++i) {
      if (is_valid_time(time[i])) sources[origin].push_back({orbit[i], time[i], hours[i], origin});
    }
  }

  void finish() override {
    std::string rows;
    for (auto& [platform, sources] : platforms_) {
      size_t repaired = 0;
      for (const Crossing& crossing :
           combine(sources, static_cast<int>(context().integer("fill")))) {
        const double hours = crossing.local_hours;
        rows += fmt::format("{},{},{},{},{}\n", csv_text(platform), crossing.orbit,
                            format_time(std::round(crossing.time)),
                            std::isnan(hours) ? "" : fmt::format("{:.4f}", hours), crossing.origin);
        if (crossing.origin == "repaired") ++repaired;
      }
      if (repaired > 0)
        context().warn(fmt::format("{}: crossing times repaired: {}", platform, repaired));
    }
    if (rows.empty()) throw Error("the inputs hold no northbound equator crossing");
    deliver("platform,orbit,time,local_time,origin\n" + rows);
  }

 private:
  void observe(const Dataset& data, std::vector<Crossing>& observed) const {
    double orbit = data.number("orbit_number");
    for (const TrackCrossing& crossing :
         find_crossings(Swath(data), find_instrument(context(), data.text("instrument")))) {
      ++orbit;
      observed.push_back({orbit < 1e7 ? static_cast<int>(orbit) : 0, crossing.time,
                          orbit::local_hours(crossing.time, crossing.longitude), "observed"});
    }
  }

  std::map<std::string, CrossingSources> platforms_;
};

}  // namespace

const mwcdr_step* crossings_step() { return describe_sink<Crossings>(); }

}  // namespace mwcdr::navigation
