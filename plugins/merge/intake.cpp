#include "intake.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::merge {
namespace {

// Outside these, a value is an undeclared fill value or is not in kelvin.
constexpr float kColdest = 100;
constexpr float kWarmest = 400;

const Names kGridAxes{"time", "branch", "latitude", "longitude"};
const Names kPentadAxes{"time", "surface", "pentad", "latitude"};

// One month of a grid's variables; those that it lacks are empty.
struct GridMonth {
  GridMonth(const Dataset& grid, size_t time)
      : size(grid.dimension("branch") * kCells),
        temperature(of<float>(grid, "brightness_temperature", time)),
        count(of<int32_t>(grid, "count", time)),
        target(of<float>(grid, "target_temperature", time)),
        adjustment(of<float>(grid, "diurnal_adjustment", time)) {}

  template <class T>
  std::span<const T> of(const Dataset& grid, const char* name, size_t time) const {
    const std::span<const T> all = grid.get_optional<T>(name, kGridAxes);
    return all.empty() ? all : all.subspan(time * size, size);
  }

  size_t size;
  std::span<const float> temperature;
  std::span<const int32_t> count;
  std::span<const float> target;
  std::span<const float> adjustment;
};

// The branches that have weight 1 and a value within the limits count equally.
MWCDR_VECTORISED void average_branches(std::span<const float> values,
                                       std::span<const float> weights, float least, float most,
                                       std::span<float> mean) {
  for (int start = 0; start < kCells; start += kColumns) {
    std::array<float, kColumns> sum{};
    std::array<float, kColumns> total{};
    for (size_t first = start; first < values.size(); first += kCells) {
#pragma omp simd
      for (int i = 0; i < kColumns; ++i) {
        const float value = values[first + i];
        const bool good = (weights[first + i] > 0) & (value >= least) & (value <= most);
        sum[i] += or_zero(good, value);
        total[i] += or_zero(good, 1);
      }
    }
#pragma omp simd
    for (int i = 0; i < kColumns; ++i) mean[start + i] = sum[i] / total[i];
  }
}

Map branch_mean(std::span<const float> values, const Map& weights, float least, float most) {
  Map mean(kCells);
  average_branches(values, weights, least, most, mean);
  return mean;
}

// Gives cells without a value the mean of the rest. False if all are without.
bool fill_with_mean(Map& map) {
  double sum = 0;
  float cells = 0;
#pragma omp simd reduction(+ : sum, cells)
  for (int cell = 0; cell < kCells; ++cell) {
    const float value = map[cell];
    sum += or_zero(!std::isnan(value), value);
    cells += or_zero(!std::isnan(value), 1);
  }
  if (cells == 0) return false;
  if (cells == kCells) return true;
  for (float& value : map) value = std::isnan(value) ? sum / cells : value;
  return true;
}

// Gives weight 1 to the cells that have observations and a possible temperature.
MWCDR_VECTORISED double weigh_cells(std::span<const float> temperature,
                                    std::span<const int32_t> counts, std::span<float> weights,
                                    int& impossible) {
  const size_t size = temperature.size();
  int64_t observations = 0;
  int outside = 0;
#pragma omp simd reduction(+ : observations, outside)
  for (size_t i = 0; i < size; ++i) {
    const float kelvin = temperature[i];
    const int32_t count = counts[i];
    const bool good = (count > 0) & (kelvin >= kColdest) & (kelvin <= kWarmest);
    weights[i] = or_zero(good, 1);
    observations += count & -static_cast<int32_t>(good);
    outside += (count > 0) & ((kelvin < kColdest) | (kelvin > kWarmest));
  }
  impossible += outside;
  return static_cast<double>(observations);
}

Sample read_month(const GridMonth& month, std::span<const float> land, int& impossible) {
  Sample sample;
  Map weights(month.size);
  const std::vector<int32_t> ones(month.count.empty() ? month.size : 0, 1);
  sample.count = weigh_cells(month.temperature, month.count.empty() ? std::span(ones) : month.count,
                             weights, impossible);
  sample.temperature = branch_mean(month.temperature, weights, kColdest, kWarmest);
  sample.target = branch_mean(month.target, weights, kColdest, kWarmest);
  sample.has_target = fill_with_mean(sample.target);
  if (!sample.has_target) sample.target = Map();
  const SurfaceSplit split(sample.temperature, land);
  sample.area = split.area();
  if (!month.adjustment.empty()) {
    Map adjustment = branch_mean(month.adjustment, weights, -kColdest, kColdest);
    if (fill_with_mean(adjustment)) sample.diurnal_adjustment = split.means(adjustment);
  }
  return sample;
}

// For each month of the grid. Both kinds of land make one surface.
std::vector<std::vector<PentadSums>> read_pentads(const Dataset& grid,
                                                  const std::vector<int>& months) {
  std::vector<std::vector<PentadSums>> result(months.size());
  if (!grid.has("pentad_mean")) return result;
  const auto numbers = [&](const char* name, const Names& axes) {
    if (grid.variable(name).dimension_names() == axes) return grid.variable(name).numbers();
    throw BadInput(fmt::format("{} must have the dimensions ({})", name, join(axes)));
  };
  const auto mean = numbers("pentad_mean", kPentadAxes);
  const auto count = numbers("pentad_count", kPentadAxes);
  const auto target = grid.has("pentad_target_temperature")
                          ? numbers("pentad_target_temperature", kPentadAxes)
                          : std::vector<double>(mean.size(), kMissing);
  const auto of_year = numbers("pentad_of_year", {"time", "pentad"});
  const size_t surfaces = grid.dimension("surface");
  const size_t slots = grid.dimension("pentad");
  for (size_t index = 0; index < of_year.size(); ++index) {
    if (!(of_year[index] >= 1 && of_year[index] <= 73)) continue;
    const size_t time = index / slots;
    PentadSums sums{months[time] / 12 * 73 + static_cast<int>(of_year[index]) - 1};
    for (size_t place = 0; place < surfaces * kRows; ++place) {
      const int row = place % kRows;
      const size_t i = ((time * surfaces + place / kRows) * slots + index % slots) * kRows + row;
      if (!(count[i] > 0 && mean[i] >= kColdest && mean[i] <= kWarmest)) continue;
      const int slot = slot_of(place < kRows ? kOcean : kLand, row);
      sums.count[slot] += count[i];
      sums.temperature[slot] += count[i] * mean[i];
      sums.target[slot] += count[i] * target[i];
    }
    result[time].push_back(sums);
  }
  return result;
}

bool same_values(const Map& first, const Map& second) {
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                    [](float a, float b) { return a == b || (std::isnan(a) && std::isnan(b)); });
}

std::vector<int> read_months(const Dataset& grid) {
  if (grid.dimension("latitude") != kRows || grid.dimension("longitude") != kColumns) {
    throw BadInput("a grid must have 72 latitudes by 144 longitudes");
  }
  std::vector<int> months;
  for (const double time : grid.get<double>("time", {"time"})) {
    if (!is_valid_time(time)) throw BadInput("a time is missing or impossible");
    months.push_back(month_of(time));
  }
  return months;
}

}  // namespace

void Intake::add(const Context& context, const Dataset& grid, bool keep_pentads) {
  const std::string platform = grid.text("platform");
  const std::string instrument = upper(grid.text("instrument"));
  if (platform.empty() || instrument.empty()) {
    throw BadInput("a grid needs the attributes platform and instrument");
  }
  const std::vector<int> months = read_months(grid);
  const auto crossing = grid.get_optional<float>("equator_crossing_time", {"time"});
  const auto own_land = grid.get_optional<float>("land_fraction", {"latitude", "longitude"});
  if (!std::all_of(own_land.begin(), own_land.end(), [](float f) { return f >= 0 && f <= 1; })) {
    throw BadInput("land_fraction must be from 0 to 1 in every cell");
  }
  const Map land = own_land.empty() ? cell_surface(context).land_fraction
                                    : Map(own_land.begin(), own_land.end());
  std::vector<std::vector<PentadSums>> pentads(months.size());
  if (keep_pentads) pentads = read_pentads(grid, months);
  std::vector<Sample> samples;
  int impossible = 0;
  for (size_t time = 0; time < months.size(); ++time) {
    Sample& sample = samples.emplace_back(read_month(GridMonth(grid, time), land, impossible));
    sample.month = sample.period = months[time];
    if (!crossing.empty() && std::abs(crossing[time]) <= 48) sample.crossing_time = crossing[time];
    sample.pentads = std::move(pentads[time]);
  }
  if (impossible > 0) {
    context.skip(fmt::format("{} brightness temperatures outside {} to {} K are left out",
                             impossible, kColdest, kWarmest));
  }

  if (!own_land.empty() && land_.empty()) land_ = land;
  lands_differ_ = lands_differ_ || (!own_land.empty() && land != land_);
  Flight& flight = flights_.try_emplace(platform, Flight{platform, instrument, {}}).first->second;
  for (Sample& sample : samples) add_month(grid, flight, std::move(sample));
  add_labels(grid, platform, months);
}

void Intake::add_month(const Dataset& grid, Flight& flight, Sample sample) {
  const int month = sample.month;
  const auto known = flight.months.find(month);
  if (known == flight.months.end()) {
    inputs_[{flight.platform, month}] = grid.input_name();
    flight.months.emplace(month, std::move(sample));
    return;
  }
  const Sample& first = known->second;
  if (first.count == sample.count && same_values(first.temperature, sample.temperature) &&
      same_values(first.target, sample.target) &&
      same_values(Map(1, first.crossing_time), Map(1, sample.crossing_time))) {
    return;
  }
  throw Error(fmt::format("two different {} grids for {} in {}: {} and {}. Remove one",
                          grid.text("layer"), flight.platform, format_month(month),
                          inputs_[{flight.platform, month}], grid.input_name()));
}

void Intake::add_labels(const Dataset& grid, const std::string& platform,
                        const std::vector<int>& months) {
  const double hour = grid.number("reference_hour");
  const std::string kind = grid.text("kind");
  for (const auto& [attribute, value] : std::map<std::string, std::string>{
           {"instrument", upper(grid.text("instrument"))},
           {"kind", lower(kind.empty() ? grid.text("kind", "brightness_temperature") : kind)},
           {"angle_reference", grid.text("angle_reference")},
           {"reference_hour", std::isnan(hour) ? "" : fmt::format("{}", hour)},
           {"method", lower(grid.text("method"))}}) {
    std::vector<int>& labelled = labels_[attribute][platform][value];
    labelled.insert(labelled.end(), months.begin(), months.end());
  }
  for (const Array& attribute : grid.attributes()) {
    if (!std::string_view(attribute.name).starts_with("note_")) continue;
    Names& texts = notes_[attribute.name];
    const std::string text = grid.text(attribute.name);
    if (std::count(texts.begin(), texts.end(), text) == 0) texts.push_back(text);
  }
}

void Intake::check_kinds(Remarks& remarks) const {
  for (const char* attribute : {"instrument", "kind", "angle_reference", "reference_hour"}) {
    for (const auto& [platform, values] : labels_.at(attribute)) {
      if (values.size() < 2) continue;
      Names spells;
      for (const auto& [value, months] : values) {
        spells.push_back((value.empty() ? "not stated" : value) + " in " + format_months(months));
      }
      const std::string text =
          fmt::format("the grids of {} differ in {}: {}. That puts a step in its series", platform,
                      attribute, join(spells, "; "));
      if (values.size() - values.count("") > 1) throw Error(text + ". Make them all one way");
      remarks.warn("mixed_grids", text + " unless they were made alike");
    }
  }
}

void Intake::check_methods(const Context& context, const std::string& method,
                           Remarks& remarks) const {
  const Method& wanted = find_method(context, method);
  const auto grids_alike = [&](const std::string& name) {
    if (name.find('/') != std::string::npos) return false;
    if (!context.has_data("methods/" + name + ".toml")) return false;
    const Method& made = find_method(context, name);
    return made.variants == wanted.variants && made.reference_hour == wanted.reference_hour;
  };
  for (const auto& [platform, values] : labels_.at("method")) {
    for (const auto& [name, months] : values) {
      if (name.empty() || grids_alike(name)) continue;
      remarks.warn("mixed_grids",
                   fmt::format("{} ({}) was gridded by method {}, but is merged by {}", platform,
                               format_months(months), name, method));
    }
  }
}

Map Intake::land(const Context& context, Remarks& remarks) const {
  if (lands_differ_) {
    remarks.warn("mixed_grids", "the grids differ in land_fraction; the first satellite's is used");
  }
  return land_.empty() ? cell_surface(context).land_fraction : land_;
}

bool Intake::has(const std::string& platform, int month) const {
  return inputs_.contains({platform, month});
}

std::vector<Flight> Intake::take_flights() {
  std::vector<Flight> flights;
  flights.reserve(flights_.size());
  for (auto& [platform, flight] : flights_) flights.push_back(std::move(flight));
  return flights;
}

}  // namespace mwcdr::merge
