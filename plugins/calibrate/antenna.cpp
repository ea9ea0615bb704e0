// Antenna to brightness temperature: takes out the cold space that the side lobes see.
#include <fmt/core.h>

#include <mwcdr/instrument.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"

namespace mwcdr {
namespace {

// By platform and channel, the part of the antenna pattern that sees space, for each view.
using SpaceFractions = std::map<std::pair<std::string, int>, std::vector<double>>;

SpaceFractions read_space_fractions(const Context& context, const std::string& path) {
  const Table table = Table::read(path);
  SpaceFractions rows;
  for (size_t row = 0; row < table.rows(); ++row) {
    std::vector<double> fractions;
    while (const auto column = table.find(fmt::format("view_{}", fractions.size() + 1))) {
      fractions.push_back(table.number(row, *column));
      if (!(fractions.back() >= 0 && fractions.back() < 0.1)) {
        throw BadInput(table.where(row) + ": each view needs a fraction from 0 to 0.1");
      }
    }
    const double channel = table.number(row, "channel");
    if (fractions.empty() || !(channel >= 1 && channel < 1e4)) {
      throw BadInput(table.where(row) + ": needs a channel, and columns view_1, view_2, ...");
    }
    for (const std::string& platform : split(table.text(row, "platforms"))) {
      rows[{platform_name(context, platform), static_cast<int>(channel)}] = fractions;
    }
  }
  return rows;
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
            .flags = MWCDR_STEP_ONCE | MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .options = {{"table", MWCDR_OPTION_PATH, "",
                         "fractions of the antenna pattern that see space, in place of "
                         "antenna/<instrument>.csv"}}};
  }

  void push(Dataset data) override {
    const std::string kind = data.text("kind", "brightness_temperature");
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
    if (!context().has_data(name)) return false;
    const SpaceFractions& table = context().table(
        name, [this](const std::string& path) { return read_space_fractions(context(), path); });
    const Swath swath(data);
    const auto first = table.lower_bound({platform, 0});
    if (first == table.end() || first->first.first != platform ||
        first->second.size() != swath.views) {
      return false;
    }
    refuse_if_adjusted(data);
    for (size_t index = 0; index < swath.channel.size(); ++index) {
      const auto row = table.find({platform, swath.channel[index]});
      if (row == table.end()) {
        throw Error(fmt::format("{} lacks channel {} of {}", name, swath.channel[index], platform));
      }
      remove_space(swath.plane(index), row->second);
    }
    data.set_text("kind", "brightness", "brightness_temperature");
    data.set_text("long_name", "brightness temperature", "brightness_temperature");
    return true;
  }
};

}  // namespace

const mwcdr_step* antenna_step() { return describe<Antenna>(); }

}  // namespace mwcdr
