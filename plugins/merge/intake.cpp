#include "intake.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/text.hpp>

#include "samples.hpp"

namespace mwcdr::merge {
namespace {

bool same_values(const Map& first, const Map& second) {
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                    [](float a, float b) { return a == b || (std::isnan(a) && std::isnan(b)); });
}

}  // namespace

void Intake::add(const Context& context, const Dataset& grid, bool keep_pentads) {
  const std::string platform = grid.text("platform");
  const std::string instrument = upper(grid.text("instrument"));
  if (platform.empty() || instrument.empty()) {
    throw BadInput("a grid needs the attributes platform and instrument");
  }
  const auto own_land = grid.get_optional<float>("land_fraction", {"latitude", "longitude"});
  const auto is_fraction = [](float share) { return share >= 0 && share <= 1; };
  if (!own_land.empty() &&
      (own_land.size() != kCells || !std::all_of(own_land.begin(), own_land.end(), is_fraction))) {
    throw BadInput("land_fraction must be from 0 to 1 in each of 72 by 144 cells");
  }
  const Map land = own_land.empty() ? cell_surface(context).land_fraction
                                    : Map(own_land.begin(), own_land.end());
  int impossible = 0;
  std::vector<Sample> samples = read_samples(grid, land, keep_pentads, impossible);
  std::vector<int> months;
  months.reserve(samples.size());
  for (const Sample& sample : samples) months.push_back(sample.month);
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
    if (!names::is_inherited(attribute.name)) continue;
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
