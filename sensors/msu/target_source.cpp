// Takes the thermometers where they are sound, and reports each fall back on the estimate.
#include "target_source.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/findings.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

#include "tables.hpp"

namespace mwcdr::l1b::msu {
namespace {

constexpr const char* kNote = "note_target_temperature";
constexpr std::array<const char*, kTargetFaults> kFaultWords = {
    "give no reading", "are out of range", "disagree with each other",
    "are far from the warm view's counts"};

// The host keeps like warnings and findings once, so neither names the file or has its numbers.
void report_fault(const Context& context, const Part& part, int channel, const TargetCheck& check) {
  const char* fault = kFaultWords[std::ranges::max_element(check.faults) - check.faults.begin()];
  const std::string text =
      check.is_taken
          ? fmt::format(
                "in some scans the target thermometers {}; those scans have the estimate "
                "from the counts, moved to the level of the file's other scans",
                fault)
          : fmt::format(
                "in whole files the target thermometers {}; those files have the estimate "
                "from the counts, which may put a step in the target temperature",
                fault);
  context.warn(part.platform + ": " + text);
  Finding finding{.action = check.is_taken ? Action::kRepair : Action::kDoubt,
                  .check = "thermometer",
                  .platform = part.platform,
                  .instrument = part.instrument,
                  .channel = channel,
                  .note = text};
  if (is_valid_time(part.start)) {
    const int month = month_of(part.start);
    finding.period = {start_of_month(month), start_of_month(month + 1)};
  }
  record_finding(context, finding);
}

// With the size of the step that a fall back would make, to the half kelvin.
std::string source_in_words(const std::string& platform, int channel, const TargetCheck& check) {
  if (!check.is_taken) {
    return fmt::format(
        "{} channel {} has files whose thermometers fail, and whose target "
        "temperatures are estimated from the warm view's counts",
        platform, channel);
  }
  const double excess = std::round(2 * check.excess) / 2;
  if (excess == 0) return "MSU target temperatures are from the thermometers";
  return fmt::format(
      "{} channel {} has target temperatures from thermometers that read {:+.1f} K "
      "from the warm view's counts",
      platform, channel, excess);
}

// Null if there are none. A table that the user names is not judged by the estimate.
const PrtPolynomials* chosen_thermometers(const Context& context, const std::string& platform,
                                          Limits& limits) {
  if (const std::string own = context.text("thermometers"); !own.empty()) {
    if (const PrtPolynomials* prts = find_thermometers(context, own, platform)) {
      limits.from_estimate = std::numeric_limits<double>::infinity();
      return prts;
    }
    context.warn(fmt::format("{} has no row for {}, which gets the built-in ones", own, platform));
  }
  const PrtPolynomials* prts = find_thermometers(context, "msu/thermometers.csv", platform);
  if (prts == nullptr)
    context.warn(platform + " has no known thermometers, so its target temperatures are estimated");
  return prts;
}

}  // namespace

void settle_targets(const Context& context, const Records& records, const Part& part,
                    Dataset& data) {
  Limits limits = find_limits(context);
  const PrtPolynomials* prts = context.text("target") == "counts"
                                   ? nullptr
                                   : chosen_thermometers(context, part.platform, limits);
  if (prts == nullptr)
    return data.set_text(kNote,
                         "MSU target temperatures are estimated from the warm view's counts");
  const Swath swath(data);
  Names sources;
  for (size_t index = 0; index < swath.channel.size(); ++index) {
    const int channel = swath.channel[index];
    const TargetCheck check =
        take_thermometers(records, channel - 1, *prts, limits,
                          swath.target_temperature.subspan(index * swath.scans, swath.scans));
    if (std::ranges::max(check.faults) > 0) report_fault(context, part, channel, check);
    const std::string source = source_in_words(part.platform, channel, check);
    if (std::ranges::count(sources, source) == 0) sources.push_back(source);
  }
  data.set_text(kNote, join(sources, "; "));
}

}  // namespace mwcdr::l1b::msu
