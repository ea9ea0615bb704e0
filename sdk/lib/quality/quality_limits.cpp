// Reads the limits of quality control.
#include <fmt/core.h>

#include <mwcdr/quality_limits.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

struct ChannelGroup {
  std::vector<double> numbers;
  std::array<double, 2> gigahertz;
  QualityLimits limits;
};

struct LimitsFile {
  QualityLimits common;
  std::vector<ChannelGroup> groups;
};

void read_numbers(const Settings& table, const char* key, std::span<double> into) {
  const Settings* entry = table.find(key);
  if (entry == nullptr) return;
  const std::vector<double> numbers = entry->numbers();
  if (numbers.size() != into.size() ||
      !std::ranges::all_of(numbers, [](double number) { return number >= 0; })) {
    throw BadInput(fmt::format("{}: {} needs {} number{}, and none below 0", entry->where(), key,
                               into.size(), into.size() == 1 ? "" : "s"));
  }
  std::ranges::copy(numbers, into.begin());
}

QualityLimits limits_in(const Settings& table, QualityLimits limits, Names keys) {
  const auto read = [&](const char* key, std::span<double> into) {
    keys.emplace_back(key);
    read_numbers(table, key, into);
  };
  read("target_range", limits.target_range);
  read("target_jump", {&limits.target_jump, 1});
  read("view_jump", {&limits.view_jump, 1});
  read("space_most", {&limits.space_most, 1});
  read("noise_specified", {&limits.noise_specified, 1});
  read("noise_high", {&limits.noise_high, 1});
  read("noise_drop", {&limits.noise_drop, 1});
  read("spike_warm", {&limits.spike_warm, 1});
  read("spike_cold", {&limits.spike_cold, 1});
  read("step", {&limits.step, 1});
  read("orbit", {&limits.orbit, 1});
  read("orbit_drift", {&limits.orbit_drift, 1});
  read("orbit_land", {&limits.orbit_land, 1});
  read("climatology_below", limits.climatology_below);
  read("climatology_above", limits.climatology_above);
  table.allow_only(keys);
  return limits;
}

LimitsFile read_limits_file(const std::string& path) {
  const Settings settings = Settings::read(path);
  LimitsFile file{limits_in(settings, {}, {"channels"}), {}};
  for (const Settings& table : settings.items("channels")) {
    ChannelGroup group{
        {}, {kMissing, kMissing}, limits_in(table, file.common, {"numbers", "gigahertz"})};
    read_numbers(table, "gigahertz", group.gigahertz);
    if (table.find("gigahertz") == nullptr || table.find("numbers") != nullptr)
      group.numbers = table["numbers"].numbers();
    file.groups.push_back(group);
  }
  return file;
}

}  // namespace

QualityLimits quality_limits(const Context& context, const std::string& instrument, int channel,
                             double gigahertz) {
  const std::string own = "quality/" + upper(instrument) + ".toml";
  const LimitsFile& file =
      context.table(context.has_data(own) ? own : "quality/other.toml", read_limits_file);
  for (const ChannelGroup& group : file.groups) {
    if (std::ranges::count(group.numbers, channel) > 0 ||
        (gigahertz >= group.gigahertz[0] && gigahertz < group.gigahertz[1])) {
      return group.limits;
    }
  }
  return file.common;
}

}  // namespace mwcdr
