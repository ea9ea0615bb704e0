// Draws flaws and a daily cycle from the spreads in simulate/vary.toml.
#include "vary.hpp"

#include <mwcdr/constants.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::simulate {
namespace {

const Settings& spreads(const Context& context) {
  return context.table("simulate/vary.toml", Settings::read);
}

}  // namespace

DailyCycle chosen_daily_cycle(const Context& context) {
  DailyCycle cycle;
  if (!context.flag("vary")) return cycle;
  const Settings& reach = spreads(context)["daily_cycle"];
  const Key key = seed_of(context).with("daily cycle");
  int draws = 0;
  const auto move = [&](const char* name) {
    return reach[name].number() * key.with(draws++).between(-1, 1);
  };
  cycle.skin += move("strength");
  cycle.low_tide += move("strength");
  cycle.high_tide += move("strength");
  cycle.peak_hour += move("hours");
  cycle.tide_delay += move("hours");
  cycle.dry_latitude += move("dry_latitude_deg");
  cycle.dry_wave += move("dry_wave");
  cycle.dry_phase += move("dry_wave_phase_deg") * kRadiansPerDegree;
  return cycle;
}

void draw_flaws(const Context& context, const std::string& platform, InjectedErrors& errors) {
  const Settings& file = spreads(context);
  const Names carried = split(platform_fact(context, platform, "instruments"));
  const Settings* own = carried.empty() ? nullptr : file["instruments"].find(carried[0]);
  const auto draw = [&](const char* name) {
    const bool has_own = own != nullptr && own->find(name) != nullptr;
    const auto [mean, deviation] = two_numbers((has_own ? *own : file["flaws"])[name]);
    return mean + deviation * seed_of(context).with("flaws").with(platform).with(name).normal();
  };
  errors.offset = draw("offset_k");
  errors.target_factor = draw("target_factor");
  errors.roll = draw("roll_deg");
  errors.view_offset = draw("view_offset_k");
}

}  // namespace mwcdr::simulate
