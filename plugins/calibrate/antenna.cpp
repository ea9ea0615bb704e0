// Antenna to brightness temperature: takes out the cold space that the side lobes see.
#include <fmt/core.h>

#include <climits>
#include <mwcdr/instrument.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"

namespace mwcdr {
namespace {

// The part of the antenna pattern that sees space, for each view.
struct SpaceFractions {
  std::string where;
  std::vector<double> by_view{};
};

struct AntennaTable {
  PlatformColumn platforms;
  std::map<std::pair<std::string, int>, SpaceFractions> rows;  // by platform and channel
};

Names view_columns(const Table& table) {
  Names views;
  while (table.find(fmt::format("view_{}", views.size() + 1))) {
    views.push_back(fmt::format("view_{}", views.size() + 1));
  }
  // Unless this is seen, a misspelt heading makes the table that of another instrument.
  for (size_t column = table.column(views.back()) + 1; column < table.columns().size(); ++column) {
    const std::string& heading = table.columns()[column];
    if (heading.find_first_of("0123456789") == std::string::npos ||
        std::any_of(views.begin(), views.end(),
                    [&](const std::string& view) { return table.column(view) == column; })) {
      continue;
    }
    throw BadInput(
        fmt::format("it has a column {}, but no view_{}", in_quotes(heading), views.size() + 1));
  }
  return views;
}

// One name may have a blank in it.
Names platforms_in(const Context& context, const std::string& cell) {
  Names names = split(cell, " \n,;+/");
  if (names.empty() || !platform_with(context, "platform", cell).empty()) return {cell};
  return names;
}

AntennaTable read_antenna_table(const Context& context, const std::string& path) {
  const Table table = Table::read_with(path, {"platforms channel view_1"});
  const Names views = view_columns(table);
  AntennaTable result;
  for (size_t row = 0; row < table.rows(); ++row) {
    SpaceFractions fractions{table.where(row)};
    for (const std::string& view : views) {
      fractions.by_view.push_back(table.number_within(row, view, 0, 0.1));
    }
    const int channel = table.whole_number(row, "channel", 1, 9999);
    for (const std::string& typed : platforms_in(context, table.text(row, "platforms"))) {
      const std::string& platform = result.platforms.any(context, table, row, typed);
      if (!result.rows.emplace(std::pair(platform, channel), fractions).second) {
        throw BadInput(table.where(row) + ": this platform and channel come twice");
      }
    }
  }
  return result;
}

// CRTM's form, in which the satellite's body is as warm as the scene.
void remove_space(std::span<float> kelvin, std::span<const double> fractions) {
  constexpr double kSpaceKelvin = 2.7253;
  for (size_t first = 0; first < kelvin.size(); first += fractions.size()) {
    for (size_t view = 0; view < fractions.size(); ++view) {
      float& value = kelvin[first + view];
      value = static_cast<float>((value - fractions[view] * kSpaceKelvin) / (1 - fractions[view]));
    }
  }
}

class Antenna : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "antenna",
            .summary =
                "Corrects antenna temperatures for the antenna pattern, to brightness temperatures",
            .citation = "JCSDA CRTM antenna correction",
            .flags = MWCDR_STEP_ONCE | MWCDR_STEP_AS_MEASURED | MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .options = {{"table", MWCDR_OPTION_PATH, "",
                         "fractions of the antenna pattern that see space, in place of "
                         "antenna/<instrument>.csv"}}};
  }

  void push(Dataset data) override {
    const std::string kind = temperature_kind(data);
    const std::string source = data.text("platform") + " " + data.text("instrument");
    if (kind == "brightness") {
      context().note(source + ": inputs that hold brightness temperatures are not corrected again");
    } else if (kind != "antenna") {
      throw BadInput("brightness_temperature has no attribute kind to say that it is uncorrected");
    } else if (!correct(data)) {
      context().warn(source + " has no antenna table, and keeps its antenna temperatures");
    }
    context().emit(std::move(data));
  }

 private:
  bool correct(Dataset& data) const {
    const std::string platform = data.text("platform");
    std::string name = context().text("table");
    if (name.empty()) name = "antenna/" + data.text("instrument") + ".csv";
    if (context().text("table").empty() && !context().has_data(name)) return false;
    const auto& [platforms, table] = context().table(
        name, [this](const std::string& path) { return read_antenna_table(context(), path); });
    platforms.check(context(), platform);
    const Swath swath(data);
    const auto first = table.lower_bound({platform, 0});
    const auto last = table.upper_bound({platform, INT_MAX});
    if (first == last || first->second.by_view.size() != swath.views) return false;
    for (auto row = first; row != last; ++row) {
      check_channel(find_instrument(context(), data.text("instrument")), row->first.second,
                    row->second.where);
    }
    for (size_t index = 0; index < swath.channel.size(); ++index) {
      const auto row = table.find({platform, swath.channel[index]});
      if (row == table.end()) {
        throw Error(fmt::format("{} lacks channel {} of {}", name, swath.channel[index], platform));
      }
      remove_space(swath.plane(index), row->second.by_view);
    }
    set_temperature_kind(data, "brightness");
    return true;
  }
};

}  // namespace

const mwcdr_step* antenna_step() { return describe<Antenna>(); }

}  // namespace mwcdr
