// Chooses the parts and channels to read, and groups the parts by satellite and month.
#include "run/plan.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <unordered_map>

#include "core/hash.hpp"

namespace mwcdr::host {
namespace {

constexpr double kLongestSpan = 400 * kSecondsPerDay;

std::string safe_name(std::string name) {
  for (char& letter : name) {
    if (std::isalnum(static_cast<unsigned char>(letter)) == 0) letter = '-';
  }
  return name;
}

std::string output_stem(const FoundPart& part, const Writers& writers) {
  if (part.input == nullptr || part.input->dataset) {
    return safe_name(join(split(part.kind->platform + " " + part.kind->content), "-")) + "_" +
           (std::isnan(part.start) ? "1" : join(split(format_time(part.start), "-:"), ""));
  }
  std::string stem = file_name(part.input->name);
  for (const std::string_view ending : {".gz", ".bz2", ".xz", ".Z", ".zst", ".lz4"}) {
    if (stem.ends_with(ending)) stem.resize(stem.size() - ending.size());
  }
  stem = writers.stem(stem);
  if (stem.empty() || stem.starts_with('.')) stem.insert(0, "_");
  return stem;
}

// Walks the chain for as long as this kind of dataset stays in it.
Channels channels_needed(const Chain& chain, Instances& instances, const FoundPart& part) {
  std::set<int> needed;
  std::set<std::string> produced;
  bool resumes = false;  // from what an earlier run made, which may rest on any channel
  const std::string& content = part.kind->content;
  for (const Link& link : chain.links) {
    const StepType& step = *link.type;
    if (!step.accepts_content(content)) continue;
    if ((step.abi.flags & MWCDR_STEP_SOME_CHANNELS) == 0) return std::nullopt;
    for (const std::string& variable : step.required) resumes |= !produced.contains(variable);
    produced.insert(step.produced.begin(), step.produced.end());
    instances[link].needs(part.abi(), needed);
    if (!step.yields.empty() && std::count(step.yields.begin(), step.yields.end(), content) == 0) {
      return resumes && needed.empty() ? Channels() : needed;
    }
  }
  return std::nullopt;
}

// Decides which parts are read, and with which channels.
std::vector<FoundPart*> choose_parts(Run& run, const Chain& chain, Plan& plan, bool intermediate) {
  WorkLog log;
  Instances instances(run, log);
  const Names accepted = chain.accepted();
  const bool by_month = chain.has_scope(MWCDR_SCOPE_MONTH);
  std::map<PartKind, size_t> unneeded;
  std::vector<FoundPart*> chosen;
  for (FoundPart& part : plan.survey.parts) {
    if (part.is_companion) continue;
    const PartKind& kind = *part.kind;
    try {
      if (!accepted.empty() && std::count(accepted.begin(), accepted.end(), kind.content) == 0) {
        if (intermediate || part.input == nullptr) continue;  // the user did not name it
        throw BadInput(
            fmt::format("holds a {}, and the steps take {}", kind.content, join(accepted, " or ")));
      }
      if (by_month && kind.content == "swath" && part.end - part.start > kLongestSpan) {
        throw BadInput(fmt::format("runs from {} to {}, over the limit of 400 days",
                                   format_time(part.start), format_time(part.end)));
      }
      if (!plan.channels.contains(&kind)) {
        chain.check_writer_takes(kind.content);
        plan.channels.emplace(&kind, kind.content == "swath"
                                         ? channels_needed(chain, instances, part)
                                         : std::nullopt);
      }
      const Channels& channels = plan.channels.at(&kind);
      if (channels && channels->empty()) {
        ++unneeded[kind];
      } else {
        chosen.push_back(&part);
      }
    } catch (const BadInput& error) {
      run.reporter.say(skipped(part.name(), error.what()));
    }
  }
  for (const auto& [kind, count] : unneeded) {
    run.reporter.say(
        {MWCDR_NOTE, fmt::format("not read: {} {} {} {}, of which the steps use no channel", count,
                                 kind.platform, kind.instrument, count == 1 ? "file" : "files")});
  }
  return chosen;
}

// Of two that start together the longer comes first. The names break ties; they are sorted already.
void sort_parts(std::vector<FoundPart*>& parts, const Writers& writers) {
  const auto key = [](const FoundPart* part) {
    const bool timed = !std::isnan(part->start);
    return std::tuple<const std::string&, bool, double, double, const std::string&>(
        part->kind->platform, timed, timed ? part->start : 0, timed ? -part->end : 0,
        part->kind->instrument);
  };
  std::stable_sort(parts.begin(), parts.end(),
                   [&](const FoundPart* a, const FoundPart* b) { return key(a) < key(b); });
  std::unordered_map<uint64_t, int32_t> copies;
  for (FoundPart* part : parts)
    part->copy = copies[Hash().add(output_stem(*part, writers)).value()]++;
}

std::optional<int> first_month(const FoundPart& part) {
  return std::isnan(part.start) ? std::nullopt : std::optional(month_of(part.start));
}

using UnitMap = std::map<std::pair<std::string, std::optional<int>>, std::vector<Item>>;

// Each part joins the month that it starts in and, as a neighbour, the other months that it
// overlaps or whose own parts it overlaps. Going through the parts in order keeps each list sorted.
UnitMap group_parts(const std::vector<FoundPart*>& parts, bool with_neighbours) {
  UnitMap units;
  std::map<std::pair<std::string, int>, double> last_end;
  const auto shared = [&](const FoundPart* part) {
    return with_neighbours && !std::isnan(part->start) && part->kind->content == "swath";
  };
  for (const FoundPart* part : parts) {
    if (!shared(part)) continue;
    for (int month = month_of(part->start); month <= month_of(part->end); ++month) {
      double& end = last_end.try_emplace({part->kind->platform, month}, start_of_month(month + 1))
                        .first->second;
      if (month == month_of(part->start)) end = std::max(end, part->end);
    }
  }
  for (const FoundPart* part : parts) {
    const std::string& platform = part->kind->platform;
    const std::optional<int> own = first_month(*part);
    units[{platform, own}].push_back({part, false});
    if (!shared(part)) continue;
    for (int month = *own - 1; month <= month_of(part->end) + 1; ++month) {
      const auto other = last_end.find({platform, month});
      if (month != *own && other != last_end.end() &&
          part->start < other->second + kNeighbourMargin &&
          part->end > start_of_month(month) - kNeighbourMargin) {
        units[{platform, month}].push_back({part, true});
      }
    }
  }
  return units;
}

// It depends on nothing else, so shards agree even while the archive grows.
uint64_t month_key_for(const std::string& platform, std::optional<int> month) {
  return Hash().add(platform).value() % 1'000'003 + month.value_or(0);
}

}  // namespace

uint64_t month_key_of(const FoundPart& part) {
  return month_key_for(part.kind->platform, first_month(part));
}

uint64_t SatelliteMonth::month_key() const { return month_key_for(platform, month); }

bool is_in_shard(uint64_t month_key, const RunSettings& settings) {
  return settings.shards_by_month ||
         static_cast<int>(month_key % settings.shards) + 1 == settings.shard;
}

void refuse_loss_between_stages(const Run& run, const Message& loss) {
  if (!run.registry.writers().is_default_format(loss.lost_input)) return;
  throw Error("cannot go on without a file of the stage before: " +
              loss.text.substr(std::min(loss.text.find(loss.lost_input), loss.text.size())));
}

std::string default_file_stem(const FoundPart& part, const Writers& writers) {
  return output_stem(part, writers) + (part.copy > 0 ? fmt::format("~{}", part.copy + 1) : "");
}

std::string SatelliteMonth::name() const {
  return safe_name(platform) + "_" + (month ? format_month(*month, "") : "undated");
}

Plan::Plan(Run& run, const Chain& chain, Survey surveyed, bool intermediate,
           std::optional<int> only_month)
    : survey(std::move(surveyed)), intermediate(intermediate) {
  for (const Message& skip : survey.skips) {
    if (!intermediate) {
      run.reporter.say(skip);
    } else if (!skip.is_foreign) {
      refuse_loss_between_stages(run,
                                 skip);  // but a stage may write what no decoder is meant to read
    }
  }
  std::vector<FoundPart*> parts = choose_parts(run, chain, *this, intermediate);
  usable_parts = parts.size();
  sort_parts(parts, run.registry.writers());
  for (auto& [key, items] : group_parts(parts, chain.has_scope(MWCDR_SCOPE_MONTH))) {
    SatelliteMonth unit{key.first, key.second, std::move(items)};
    if (only_month && unit.month != only_month) continue;
    if (is_in_shard(unit.month_key(), run.settings)) units.push_back(std::move(unit));
  }
}

}  // namespace mwcdr::host
