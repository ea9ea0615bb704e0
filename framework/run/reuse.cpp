// Writes and checks the note by which a satellite-month is reused.
#include "run/reuse.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "core/hash.hpp"
#include "run/note_json.hpp"

namespace mwcdr::host {
namespace {

// A month of grids is read back before it is reused. A month of orbits would take too long.
constexpr int64_t kMostBytesReadBack = int64_t{32} << 20;

bool judges_its_files(const Link& link) { return link.type->period_state.describe != nullptr; }

}  // namespace

uint64_t state_of(const Link& link) {
  Hash hash;
  hash.add(link.label).add(file_checksum(link.type->plugin->path));
  for (const OptionType& option : link.type->options) {
    const std::string& path = link.options.at(option.name);
    if (option.type != MWCDR_OPTION_PATH || path.empty() || judges_its_files(link)) continue;
    for (const InputEntry& file : list_inputs({path}, "").entries) {
      hash.add(file.name).add(file.status.stamp());
    }
  }
  return hash.value();
}

ReuseNotes::ReuseNotes(Run& run, const Chain& chain, bool feeds_a_stage)
    : run_(run),
      usable_(!run.settings.output.empty() && !run.settings.keep_results &&
              !chain.has_scope(MWCDR_SCOPE_ALL)),
      feeds_a_stage_(feeds_a_stage),
      notes_idle_units_(chain.provider.has_value()) {
  if (!usable_) return;
  Hash name;
  Hash state;
  state.add(MWCDR_VERSION);
  for (const Link& link : chain.links) {
    name.add(link.label);
    state.add(state_of(link));
    if (judges_its_files(link)) judges_.emplace_back(run, link, judges_log_, 1);
  }
  for (const Link& decoder : chain.decoders) link_state_[&decoder] = state_of(decoder);
  if (chain.source) link_state_[&*chain.source] = state_of(*chain.source);
  chain_name_ = name.value();
  chain_state_ = state.value();
}

std::string ReuseNotes::entry_path(const SatelliteMonth& unit) const {
  const uint64_t name = Hash().add(chain_name_).add(unit.platform).value();
  return path_in(run_.settings.output,
                 fmt::format("{}/{}_{:016x}.json", kNotesFolder, unit.name(), name));
}

// Inputs count by name, size and time of change, so the archive may be mounted elsewhere.
uint64_t ReuseNotes::fingerprint(const SatelliteMonth& unit) const {
  Hash hash;
  hash.add(chain_state_);
  for (const Item& item : unit.items) {
    const FoundPart& part = *item.part;
    if (part.input != nullptr && !part.input->is_file()) return 0;
    hash.add(link_state_.at(part.decoder)).add(part.index);
    hash.add(default_file_stem(part, run_.registry.writers()));
    for (const InputEntry* file : {part.input, part.companion}) {
      hash.add(file != nullptr ? file->stamp() : 0);
    }
  }
  return hash.value();
}

uint64_t ReuseNotes::period_state(double start, double end) const {
  Hash hash;
  const std::lock_guard lock(judges_mutex_);
  for (Instance& judge : judges_) hash.add(start <= end ? judge.period_state(start, end) : "");
  return hash.value();
}

bool ReuseNotes::are_intact(const std::vector<Output>& outputs) const try {
  int64_t bytes = 0;
  for (const Output& output : outputs) {
    const std::optional<FileStatus> status = file_status(output.path);
    if (!status || status->stamp() != output.stamp) return false;
    bytes += status->size;
  }
  if (!feeds_a_stage_ && bytes > kMostBytesReadBack) return true;
  return std::ranges::all_of(
      outputs, [](const Output& output) { return file_checksum(output.path) == output.checksum; });
} catch (const Error&) {
  return false;
}

std::optional<Work> ReuseNotes::recall(const SatelliteMonth& unit) const try {
  if (!usable_ || run_.settings.redo) return std::nullopt;
  const Json entry = read_note(entry_path(unit));
  if (entry.empty() || entry.at("fingerprint") != fingerprint(unit) ||
      entry.at("period_state") != period_state(entry.at("start"), entry.at("end"))) {
    return std::nullopt;
  }
  for (const auto& [name, state] : entry.at("tables").items()) {
    if (state != run_.data.fingerprint(name)) return std::nullopt;
  }
  const std::string& folder = run_.settings.output;
  Work work;
  work.parts_used = entry.at("parts_used");
  work.messages = to_messages(entry.at("messages"));
  work.doubts = to_messages(entry.at("doubts"));
  work.findings = read_findings(entry.at("findings").get<std::string>(), "findings");
  work.outputs = noted_outputs(folder, entry);
  if (work.outputs.size() != entry.at("files").size()) return std::nullopt;
  for (Output& output : work.outputs) output.month_key = unit.month_key();
  for (const Json& claim : entry.at("claims")) {
    work.claims.push_back({output_path(folder, claim.at(0)), claim.at(1)});
  }
  if (!are_intact(work.outputs)) return std::nullopt;
  return work;
} catch (const Json::exception&) {
  return std::nullopt;
} catch (const BadInput&) {
  return std::nullopt;
}

std::vector<Output> ReuseNotes::record(const SatelliteMonth& unit, const Work& work) const {
  const bool was_idle = work.outputs.empty() && work.parts_used == 0;
  if (!usable_ || !work.repeatable || (was_idle && !notes_idle_units_)) return {};
  const uint64_t state = fingerprint(unit);
  const std::string& folder = run_.settings.output;
  const std::optional<FileStatus> output = file_status(folder);  // a sink may have made one file
  if (state == 0 || (output && !output->is_folder)) return {};
  Json entry = {{"fingerprint", state},
                {"parts_used", work.parts_used},
                {"start", work.start},
                {"end", work.end},
                {"period_state", period_state(work.start, work.end)},
                {"tables", Json::object()},
                {"files", to_json(folder, work.outputs)},
                {"claims", Json::array()},
                {"messages", to_json(work.messages)},
                {"findings", table_text(work.findings)},
                {"doubts", to_json(work.doubts)}};
  for (const std::string& name : work.tables) entry["tables"][name] = run_.data.fingerprint(name);
  for (const Claim& claim : work.claims) {
    entry["claims"].push_back(Json::array({output_name(folder, claim.file), claim.patterns}));
  }
  const std::string path = entry_path(unit);
  std::vector<Output> left = noted_outputs(folder, read_note(path));
  std::erase_if(left, [&](const Output& old) {
    return std::ranges::count(work.outputs, old.path, &Output::path) > 0;
  });
  run_.staging.write_note(path, json_text(entry));
  return left;
}

}  // namespace mwcdr::host
