// Joins granules, and cuts longer swaths, into orbits that start at the northbound equator
// crossing.
#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/swath.hpp>

#include "steps.hpp"
#include "track.hpp"

namespace mwcdr::navigation {
namespace {

struct ScanSource {
  std::shared_ptr<const Dataset> swath;
  size_t scan;
};

// Swaths can be joined if this is the same for them.
std::string layout_key(const Dataset& swath) {
  std::string key = temperature_kind(swath) + swath.text(names::kAngleReference);
  for (const Array& variable : swath.variables()) {
    key += fmt::format(" {}:{}", variable.name, variable.type);
    for (int64_t axis = 0; axis < variable.rank; ++axis) {
      const std::string name = variable.dimensions[axis];
      key += name == "scan" ? name : std::to_string(variable.shape[axis]);
    }
  }
  for (const int32_t channel : Swath(swath).channel) key += fmt::format(" {}", channel);
  return key;
}

void gather_variable(const Array& model, const std::vector<ScanSource>& scans, Dataset& joined) {
  const Names names = model.dimension_names();
  const auto axis = std::find(names.begin(), names.end(), "scan") - names.begin();
  if (axis == model.rank) return joined.copy_variable(*scans.front().swath, model.name);
  size_t planes = 1;
  size_t row_bytes = element_size(model.type);
  for (int64_t other = 0; other < model.rank; ++other) {
    if (other == axis) continue;
    joined.set_dimension(names[other], model.shape[other]);
    (other < axis ? planes : row_bytes) *= model.shape[other];
  }
  auto* to = static_cast<char*>(joined.add_array(model.name, model.type, names).data);
  joined.copy_attributes(*scans.front().swath, model.name);
  Array from = model;
  for (size_t row = 0; row < scans.size(); ++row) {
    if (row > 0 && scans[row].swath != scans[row - 1].swath)
      from = scans[row].swath->variable(model.name);
    for (size_t plane = 0; plane < planes; ++plane) {
      std::copy_n(static_cast<const char*>(from.data) +
                      (plane * from.shape[axis] + scans[row].scan) * row_bytes,
                  row_bytes, to + (plane * scans.size() + row) * row_bytes);
    }
  }
}

// The orbit that one instrument is filling.
struct OpenOrbit {
  std::vector<ScanSource> scans;
  std::string layout;
  double start = kMissing;
  double end = -std::numeric_limits<double>::infinity();
  double number = kMissing;
  double latitude = kMissing;  // of the latest nadir
};

class Orbits : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "orbits",
            .summary =
                "Joins granules, or cuts swaths, into orbits from one northbound equator crossing "
                "to the next",
            .scope = MWCDR_SCOPE_MONTH,
            .flags = MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath"};
  }

  void push(Dataset data) override {
    if (data.is_neighbour()) return context().emit(std::move(data));
    const auto shared = std::make_shared<const Dataset>(std::move(data));
    const Swath swath(*shared);
    OpenOrbit& open = open_[shared->text("instrument")];
    const std::string layout = layout_key(*shared);
    if (layout != open.layout) close(open);
    open.layout = layout;
    double number = shared->number("orbit_number");
    double own_latitude = kMissing;
    for (size_t scan = 0; scan < swath.scans && swath.views > 0; ++scan) {
      const double time = swath.time[scan];
      const double latitude = orbit::place_of(nadir_of(swath, scan)).latitude;
      if (own_latitude < 0 && latitude >= 0) ++number;
      if (!std::isnan(latitude)) own_latitude = latitude;
      if (!is_valid_time(time) || time < open.end + kSameScan) continue;
      if ((open.latitude < 0 && latitude >= 0) || time > open.end + kLongestGap) close(open);
      if (open.scans.empty()) open.start = time;
      open.scans.push_back({shared, scan});
      open.end = time;
      open.number = number;
      if (!std::isnan(latitude)) open.latitude = latitude;
    }
  }

  void finish() override {
    for (auto& [instrument, open] : open_) close(open);
  }

 private:
  static constexpr double kSameScan = 1;          // s
  static constexpr double kLongestGap = 45 * 60;  // s; a longer one can hide a crossing

  void close(OpenOrbit& open) const {
    if (open.scans.empty()) return;
    const Dataset& first = *open.scans.front().swath;
    Dataset joined;
    joined.copy_attributes(first);
    joined.set_dimension("scan", open.scans.size());
    for (const Array& variable : first.variables()) gather_variable(variable, open.scans, joined);
    for (const char* name : {"orbit_number", "last_orbit_number"}) {
      joined.remove_attribute(name);
      if (open.number < 1e9) joined.set_number(name, static_cast<int32_t>(open.number));
    }
    std::string start = format_time(open.start);
    std::erase_if(start, [](char letter) { return letter == '-' || letter == ':'; });
    joined.set_file_name(
        fmt::format("{}_{}_{}.nc", first.text("platform"), first.text("instrument"), start));
    open.scans.clear();
    open.latitude = kMissing;
    context().emit(std::move(joined));
  }

  std::map<std::string, OpenOrbit> open_;
};

}  // namespace

const mwcdr_step* orbits_step() { return describe<Orbits>(); }

}  // namespace mwcdr::navigation
