// Reads equator crossings, from two-line elements or from a table of them.
#include <mwcdr/calendar.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/sgp4.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_times.hpp>
#include <set>

#include "element_sets.hpp"
#include "steps.hpp"

namespace mwcdr::navigation {
namespace {

constexpr Headings kCrossingHeadings{"platform orbit time", "local_time"};

bool holds_elements(const Input& input) {
  return !orbit::parse_elements(as_characters(input.head)).satellites.empty();
}

bool holds_crossings(const Input& input) {
  const std::string text = lower(decode_text(as_characters(input.head)));
  for (const std::string& line : split(std::string_view(text).substr(0, 4096), "\n")) {
    const Names words = split(line, ",;|\t \"'#");
    const auto has = [&](const char* word) {
      return std::count(words.begin(), words.end(), word) > 0;
    };
    if (has("platform") && has("orbit") && has("time")) return true;
  }
  return false;
}

// Every crossing within reach of a set, each from the set nearest to it.
std::vector<orbit::Node> predict_nodes(std::span<const orbit::Elements> sets) {
  const double reach = kElementDays * kSecondsPerDay;
  std::vector<orbit::Node> nodes;
  for (size_t i = 0; i < sets.size(); ++i) {
    const orbit::Sgp4 orbit(sets[i]);
    const double epoch = sets[i].epoch;
    const double from =
        i == 0 ? epoch - 60 : std::max(epoch - reach, (sets[i - 1].epoch + epoch) / 2);
    const double to = i + 1 == sets.size()
                          ? epoch + orbit.period()
                          : std::min(epoch + reach, (sets[i + 1].epoch + epoch) / 2);
    for (orbit::Node node = orbit.node_near(from); node.time < to;
         node = orbit.node_near(node.time + orbit.period())) {
      // Two sets can put one crossing on different sides of the boundary between them.
      if (node.time < from - 60 || (!nodes.empty() && node.time < nodes.back().time + 600))
        continue;
      nodes.push_back(node);
    }
  }
  return nodes;
}

class OrbitTable : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "orbit-table",
            .summary = "Reads equator crossings from two-line elements, or from a table of them",
            .citation = "Vallado et al. (2006), AIAA 2006-6753",
            .kind = MWCDR_KIND_DECODER,
            .yields = "crossings"};
  }
  static Probe probe(const Input& input) {
    const bool is_text = could_be_text(as_characters(input.head));
    if (is_text && (holds_elements(input) || holds_crossings(input))) return {30};
    return {0, "no elements or crossing times"};
  }

  void survey(const Input& input) override {
    const std::string_view text = as_characters(context().input_bytes());
    Names platforms;
    if (holds_elements(input)) {
      const orbit::ElementFile file = orbit::parse_elements(text);
      for (const auto& [number, sets] : file.satellites) {
        platforms.push_back(platform_with(context(), "norad_id", std::to_string(number)));
      }
      std::erase(platforms, "");
      if (const std::string lost = describe_lost_sets(file); !lost.empty()) context().warn(lost);
    } else {
      const Table table(text, std::string(input.name), kCrossingHeadings);
      PlatformColumn column;
      std::set<std::string> named;
      for (size_t row = 0; row < table.rows(); ++row)
        named.insert(column.listed(context(), table, row));
      platforms.assign(named.begin(), named.end());
    }
    if (platforms.empty()) throw BadInput("it has no satellite of satellites.csv");
    for (const std::string& platform : platforms)
      context().add_part({.content = "crossings", .platform = platform});
  }

  void decode(const Input& input, const Part& part) override {
    const bool predicted = holds_elements(input);
    const std::vector<orbit::Node> nodes =
        predicted ? from_elements(part) : from_table(input, part);
    Dataset data("crossings");
    data.set_text("platform", part.platform);
    data.set_text("origin", predicted ? "elements" : "table");
    data.set_dimension("crossing", nodes.size());
    const auto orbit = data.add<int32_t>("orbit", {"crossing"}, "1", "orbit that begins");
    const auto time = data.add<double>("crossing_time", {"crossing"}, kTimeUnits);
    const auto hours = data.add<double>("local_time", {"crossing"}, "hour", "mean solar time");
    for (size_t i = 0; i < nodes.size(); ++i) {
      orbit[i] = nodes[i].orbit;
      time[i] = nodes[i].time;
      hours[i] = orbit::local_hours(nodes[i].time, nodes[i].longitude);
    }
    context().emit(std::move(data));
  }

 private:
  std::vector<orbit::Node> from_elements(const Part& part) const {
    orbit::ElementFile file = orbit::parse_elements(as_characters(context().input_bytes()));
    return predict_nodes(
        file.satellites[std::stoi(platform_fact(context(), part.platform, "norad_id"))]);
  }

  std::vector<orbit::Node> from_table(const Input& input, const Part& part) const {
    const Table table(as_characters(context().input_bytes()), std::string(input.name),
                      kCrossingHeadings);
    PlatformColumn column;
    std::vector<orbit::Node> nodes;
    for (size_t row = 0; row < table.rows(); ++row) {
      if (column.listed(context(), table, row) != part.platform) continue;
      const int orbit = table.whole_number(row, "orbit", 0, 9'999'999);
      const Period moment = read_moment(table, row, "time");
      if (moment.end > moment.start) table.refuse(row, "time", "a date with a time of day");
      const double hours =
          table.has(row, "local_time") ? table.number_within(row, "local_time", 0, 24) : kMissing;
      nodes.push_back({moment.start, 15 * (hours - orbit::local_hours(moment.start, 0)), orbit});
    }
    return nodes;
  }
};

}  // namespace

const mwcdr_step* orbit_table_step() { return describe<OrbitTable>(); }

}  // namespace mwcdr::navigation
