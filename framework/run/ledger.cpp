#include "run/ledger.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "core/hash.hpp"
#include "core/json.hpp"

namespace mwcdr::host {
namespace {

uint64_t stamp(const FileStatus& status) {
  return Hash().add(status.size).add(status.modified).value();
}

uint64_t stamp(const std::string& path) {
  const std::optional<FileStatus> status = file_status(path);
  return status ? stamp(*status) : 0;
}

bool judges_its_files(const Link& link) { return link.type->period_state.describe != nullptr; }

uint64_t state_of(const Link& link) {
  Hash hash;
  hash.add(link.label).add(file_checksum(link.type->plugin->path));
  for (const OptionType& option : link.type->options) {
    const std::string& path = link.options.at(option.name);
    if (option.type != MWCDR_OPTION_PATH || path.empty() || judges_its_files(link)) continue;
    for (const InputEntry& file : list_inputs({path}, "").entries) {
      hash.add(file.name).add(stamp(file.status));
    }
  }
  return hash.value();
}

// An entry that is missing or damaged only means that the work is done again.
Json read_entry(const std::string& path) try {
  const Json entry = Json::parse(read_file(path), nullptr, false);
  return entry.is_object() ? entry : Json::object();
} catch (const BadInput&) {
  return Json::object();
}

// Names within the output folder are kept relative to it, so that it can be moved.
std::string output_path(const std::string& folder, const std::string& name) {
  return name.starts_with('/') ? name : path_in(folder, name);
}

}  // namespace

Ledger::Ledger(Run& run, const Chain& chain)
    : run_(run),
      usable_(!run.settings.output.empty() && !run.settings.keep_results &&
              !chain.has_scope(MWCDR_SCOPE_ALL)) {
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

std::string Ledger::entry_path(const Unit& unit) const {
  const uint64_t name = Hash().add(chain_name_).add(unit.platform).value();
  return path_in(run_.settings.output, fmt::format(".mwcdr/{}_{:016x}.json", unit.name(), name));
}

// Inputs count by name, size and time of change, so the archive may be mounted elsewhere.
uint64_t Ledger::fingerprint(const Unit& unit) const {
  Hash hash;
  hash.add(chain_state_);
  for (const Item& item : unit.items) {
    const FoundPart& part = *item.part;
    if (part.input != nullptr && !part.input->is_file()) return 0;
    hash.add(link_state_.at(part.decoder)).add(default_file_name(part)).add(part.index);
    for (const InputEntry* file : {part.input, part.companion}) {
      hash.add(file != nullptr ? stamp(file->status) : 0);
    }
  }
  return hash.value();
}

uint64_t Ledger::period_state(double start, double end) const {
  Hash hash;
  const std::lock_guard lock(judges_mutex_);
  for (Instance& judge : judges_) hash.add(start <= end ? judge.period_state(start, end) : "");
  return hash.value();
}

bool Ledger::recall(const Unit& unit, WorkLog& log) const try {
  if (!usable_ || run_.settings.redo) return false;
  const Json entry = read_entry(entry_path(unit));
  if (entry.empty() || entry.at("fingerprint") != fingerprint(unit)) return false;
  if (entry.at("period_state") != period_state(entry.at("start"), entry.at("end"))) return false;
  for (const auto& [name, state] : entry.at("tables").items()) {
    if (state != run_.data.fingerprint(name)) return false;
  }
  Names outputs;
  for (const auto& [name, state] : entry.at("outputs").items()) {
    outputs.push_back(output_path(run_.settings.output, name));
    if (state != stamp(outputs.back())) return false;
  }
  const size_t parts_used = entry.at("parts_used");
  for (const Json& message : entry.at("messages")) {
    run_.reporter.say({message.at(0), message.at(1), message.at(2)});
  }
  log.parts_used = parts_used;
  log.outputs = std::move(outputs);
  return true;
} catch (const Json::exception&) {
  return false;
}

void Ledger::record(const Unit& unit, const WorkLog& log) const {
  if (!usable_ || !log.repeatable || (log.outputs.empty() && log.parts_used == 0)) return;
  const uint64_t state = fingerprint(unit);
  if (state == 0) return;
  const std::string folder = path_in(run_.settings.output, "");
  Json entry = {{"fingerprint", state},
                {"parts_used", log.parts_used},
                {"start", log.start},
                {"end", log.end},
                {"period_state", period_state(log.start, log.end)},
                {"tables", Json::object()},
                {"outputs", Json::object()},
                {"messages", Json::array()}};
  for (const std::string& name : log.tables) entry["tables"][name] = run_.data.fingerprint(name);
  for (const std::string& path : log.outputs) {
    entry["outputs"][path.starts_with(folder) ? path.substr(folder.size()) : absolute_path(path)] =
        stamp(path);
  }
  for (const Message& message : log.messages) {
    entry["messages"].push_back(Json::array({message.level, message.text, message.lost_input}));
  }
  const std::string path = entry_path(unit);
  const Json earlier = read_entry(path).value("outputs", Json::object());
  for (const auto& [name, old] : earlier.items()) {
    const std::string file = output_path(folder, name);
    if (!entry["outputs"].contains(name) && old == stamp(file)) {
      run_.reporter.say({MWCDR_WARNING, file + " is left from an earlier run with other inputs"});
    }
  }
  const std::string temporary = run_.staging.begin(path);
  try {
    write_file(temporary, json_text(entry));
    run_.staging.commit(temporary, path);
  } catch (...) {
    run_.staging.discard(temporary);
    throw;
  }
}

}  // namespace mwcdr::host
